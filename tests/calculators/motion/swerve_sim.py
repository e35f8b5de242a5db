"""Drives CTRE's simulated swerve with the exported Python on standard input, and prints the speed that it settles at.

test_vendor_code.py runs this in a process of its own, because Phoenix starts threads that never end.
"""

import os
import sys
import time

from phoenix6 import configs, hardware, swerve, unmanaged
from wpilib.simulation import DriverStationSim
from wpimath.kinematics import ChassisSpeeds

WANTED = float(sys.argv[1])
STEP = 0.005

unmanaged.set_phoenix_diagnostics_start_time(-1)  # Or it would listen on a port.
# Phoenix stops the motors whenever it finds the Driver Station disabled, and it looks every 10 ms.
DriverStationSim.setDsAttached(True)
DriverStationSim.setEnabled(True)
DriverStationSim.notifyNewData()

exported = {}
exec(sys.stdin.read(), exported)
drive_config = configs.TalonFXConfiguration()
exported["configure"](drive_config)
factory = swerve.SwerveModuleConstantsFactory()
factory.with_drive_motor_initial_configs(drive_config).with_steer_motor_gear_ratio(150 / 7)
factory.with_steer_motor_gains(configs.Slot0Configs().with_k_p(20)).with_drive_inertia(0.04).with_steer_inertia(0.01)
factory.with_drive_friction_voltage(exported["FRICTION"]).with_steer_friction_voltage(0.2)
exported["configure_swerve"](factory)
modules = [
    factory.create_module_constants(3 * n + 1, 3 * n + 2, 3 * n + 3, 0, x, y, False, False, False)
    for n, (x, y) in enumerate([(0.3, 0.3), (0.3, -0.3), (-0.3, 0.3), (-0.3, -0.3)])
]
robot = swerve.SwerveDrivetrain(
    hardware.TalonFX, hardware.TalonFX, hardware.CANcoder, swerve.SwerveDrivetrainConstants(), modules
)
request = swerve.requests.ApplyRobotSpeeds().with_speeds(ChassisSpeeds(WANTED, 0, 0))
robot.set_control(request.with_drive_request_type(swerve.SwerveModule.DriveRequestType.VELOCITY))

speeds = []
while len(speeds) < 20_000:
    robot.update_sim_state(STEP, 12)
    time.sleep(STEP)
    speeds.append(abs(robot.get_module(0).get_current_state().speed))
    last = speeds[-200:]
    if len(last) == 200 and min(last) > 0.1 and max(last) - min(last) < 0.02:
        break
print("speed", sum(last) / len(last), flush=True)
os._exit(0)
