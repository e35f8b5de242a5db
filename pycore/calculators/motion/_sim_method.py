"""The text that every simulator has under "How this is calculated"."""

from pycore.calculators._shared import heat, motors

EQUATIONS = (
    *motors.MOTOR_EQUATIONS,
    (
        "At duty d, the n motors and the battery are solved together. "
        "The controller takes the smallest duty at which a limit binds.",
        r"V=dV_\text{bus}\qquad I_\text{supply}=dI\qquad V_\text{bus}=V_0-R_b(ndI+I_\text{other})",
    ),
    (
        "Each motor loses torque to its own rotor, and to constant friction.",
        r"T=k_tI-b\omega-\frac{k_tk_S}{R}-J_r\dot\omega",
    ),
    (
        "Through a ratio G, efficiency costs torque whichever side drives.",
        r"T_\text{driving}=\eta GnT\qquad T_\text{driven}=\frac{GnT}{\eta}",
    ),
)
ASSUMPTIONS = (
    "Full effort from rest. A tuned motion profile is slower.",
    "Rotor inertia is an estimate, and that of gears is left out. A custom motor has no rotor or kS unless given.",
    "The other load is steady, and braking does not charge the battery.",
    heat.ASSUMPTION,
    motors.COLD_MOTOR,
)
