"""A control loop as robot code, in the units of the library that runs it."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from pycore._files.robot_code import constants, literal

Kind = Literal["speed", "elevator", "arm"]

_NOMINAL_VOLTS = 12
_FEEDFORWARD = {"speed": "SimpleMotorFeedforward", "elevator": "ElevatorFeedforward", "arm": "ArmFeedforward"}


def _snake_case(name: str) -> str:
    return "".join(f"_{char.lower()}" if char.isupper() else char for char in name).lstrip("_")


class Loop(NamedTuple):
    """`gains` are in volts, seconds and `unit`s. `turns` is the output's rotations in one of those units."""

    controller: str
    edition: str
    kind: Kind
    unit: str
    gains: dict[str, float]
    period: float
    turns: float
    ratio: float
    limits: tuple[float | None, float | None]  # Stator and supply.
    profile: tuple[float, float] | None

    @property
    def lacks_gravity(self) -> bool:
        return self.controller == "phoenix6" and self.kind == "arm" and self.turns != 1 and bool(self.gains["kG"])

    def constants(self) -> list[tuple[str, float, str]]:
        """A SPARK's speeds are per minute, and its feedback is in duty, with a derivative per millisecond."""
        unit, spark = self.unit, self.controller == "revlib"
        seconds, speed = (60, f"{unit}/min") if spark else (1, f"{unit}/s")
        acceleration = f"{speed}/s" if spark else f"{unit}/s²"
        volts, effort = (_NOMINAL_VOLTS, "duty") if spark else (1, "V")
        per = {"kS": (1, "V"), "kG": (1, "V"), "kV": (seconds, f"V/({speed})"), "kA": (seconds, f"V/({acceleration})")}
        scaled: dict[str, tuple[float, str]] = dict(per)
        scaled["kP"] = (volts * seconds, f"{effort}/({speed})") if self.kind == "speed" else (volts, f"{effort}/{unit}")
        scaled["kD"] = (volts / 1000, f"duty/({unit}/ms)") if spark else (1, f"V/({speed})")
        scaled["kSpring"] = (1, "V, for the spring: add it to the feedforward yourself")
        found = [(name, gain / scaled[name][0], scaled[name][1]) for name, gain in self.gains.items()]
        if self.profile:
            found += [("kMaxSpeed", self.profile[0] * seconds, speed)]
            found += [("kMaxAcceleration", self.profile[1] * seconds, acceleration)]
        return found

    def code(self, language: str) -> str:
        setup = {"wpilib": self._wpilib, "phoenix6": self._phoenix, "revlib": self._revlib}[self.controller]
        gap = "\n\n" if language == "py" else "\n"  # Python's style has two blank lines here.
        return constants(language, self.constants()) + gap + "\n".join(setup(language)) + "\n"

    def _wpilib(self, language: str) -> list[str]:
        new, feedforward = self.edition == "2027", _FEEDFORWARD[self.kind]
        terms = ", ".join(name for name in self.gains if name not in ("kP", "kD", "kSpring"))
        pid = f"kP, 0, {'kD' if 'kD' in self.gains else 0}"
        period = literal(self.period)
        if language == "java":
            package = "org.wpilib.math" if new else "edu.wpi.first.math"
            profile = "final TrapezoidProfile.Constraints limits = "
            profile += "new TrapezoidProfile.Constraints(kMaxSpeed, kMaxAcceleration);"
            return [
                f"// WPILib {self.edition}",
                *(f"// import {package}.controller.{name};" for name in (feedforward, "PIDController")),
                *([f"// import {package}.trajectory.TrapezoidProfile;"] if self.profile else []),
                f"final {feedforward} feedforward = new {feedforward}({terms});",
                f"final PIDController feedback = new PIDController({pid}, {period});",
                *([profile] if self.profile else []),
            ]
        if language == "py":
            feedforward += "Meters" if self.kind == "speed" else ""
            return [
                "def make_controllers():",
                f"    # WPILib {self.edition}",
                f"    from {'wpimath' if new else 'wpimath.controller'} import {feedforward}, PIDController",
                "",
                f"    return {feedforward}({terms}), PIDController({pid}, {period})",
            ]
        # C++'s feedforward classes fix their units in their types, so the sum is written out.
        header, space = (
            ("wpi/math/controller/PIDController.hpp", "wpi::math") if new else ("frc/controller/PIDController.h", "frc")
        )
        angle = "double radians, " if self.kind == "arm" else ""
        gravity = {"speed": "", "elevator": " + kG", "arm": " + kG * std::cos(radians)"}[self.kind]
        return [
            f"// WPILib {self.edition}: #include <{header}> and <cmath>",
            f"inline {space}::PIDController feedback{{{pid}, {'wpi::' * new}units::second_t{{{period}}}}};",
            f"inline double Feedforward({angle}double speed, double acceleration) {{",
            f"  return kS * ((speed > 0) - (speed < 0)){gravity} + kV * speed + kA * acceleration;",
            "}",
        ]

    def _phoenix_settings(self) -> Iterator[tuple[str, str, str, str]]:
        """Yield each setting's group, name and value, and its unit in C++."""
        yield "Feedback", "SensorToMechanismRatio", f"{self.ratio * self.turns:.10g}", ""
        yield from (
            ("Slot0", name, name, "")
            for name in self.gains
            if name != "kSpring" and (name != "kG" or not self.lacks_gravity)
        )
        for name, limit in zip(("Stator", "Supply"), self.limits, strict=True):
            if limit:
                yield "CurrentLimits", f"{name}CurrentLimit", f"{limit:g}", "1_A"
            yield "CurrentLimits", f"{name}CurrentLimitEnable", "true" if limit else "false", ""
        if self.profile:
            yield "MotionMagic", "MotionMagicCruiseVelocity", "kMaxSpeed", "1_tps"
            yield "MotionMagic", "MotionMagicAcceleration", "kMaxAcceleration", "1_tr_per_s_sq"

    def _phoenix(self, language: str) -> list[str]:
        gravity = {"speed": "", "elevator": "Elevator_Static", "arm": "Arm_Cosine"}[self.kind]
        remark = f"Phoenix 6, with voltage control. Setpoints count one for each {self.unit}."
        remark += " Zero is level." if self.kind == "arm" else ""
        settings = list(self._phoenix_settings())
        if language == "py":
            words = {"true": "True", "false": "False"}
            lines = [
                f"    config.{_snake_case(group)}.{_snake_case(name)} = {words.get(value, value)}"
                for group, name, value, _ in settings
            ]
            if gravity:
                lines[:0] = ["    from phoenix6.signals import GravityTypeValue", ""]
                lines.append(f"    config.slot0.gravity_type = GravityTypeValue.{gravity.upper()}")
            return ["def configure(config):  # A TalonFXConfiguration.", f"    # {remark}", *lines]
        cpp = language == "cpp"
        lines = [
            f"  config.{group}.{name} = {value}{f' * {unit}' if cpp and unit else ''};"
            for group, name, value, unit in settings
        ]
        if gravity:
            kinds = "ctre::phoenix6::signals::GravityTypeValue::" if cpp else "GravityTypeValue."
            lines.append(f"  config.Slot0.GravityType = {kinds}{gravity};")
        head = (
            "inline void Configure(ctre::phoenix6::configs::TalonFXConfiguration& config) {"
            if cpp
            else "static void configure(TalonFXConfiguration config) {"
        )
        return [f"// {remark}", head, *lines, "}"]

    def _revlib_calls(self) -> Iterator[tuple[str, str, str]]:
        """Yield each call's object, its name in Java, and its argument."""
        factor = f"{1 / (self.ratio * self.turns):.10g}"
        yield from (("encoder.", f"{name}ConversionFactor", factor) for name in ("position", "velocity"))
        yield "", "voltageCompensation", str(_NOMINAL_VOLTS)
        if self.limits[0]:
            yield "", "smartCurrentLimit", f"{self.limits[0]:.0f}"
        for name in self.gains:
            if name in ("kP", "kD"):
                yield "closedLoop.", name[1].lower(), name
            elif name != "kSpring":
                yield "closedLoop.feedForward.", "kCos" if (name, self.kind) == ("kG", "arm") else name, name
        if self.kind == "arm":
            yield "closedLoop.feedForward.", "kCosRatio", f"{self.turns:.10g}"
        if self.profile:
            yield "closedLoop.maxMotion.", "cruiseVelocity", "kMaxSpeed"
            yield "closedLoop.maxMotion.", "maxAcceleration", "kMaxAcceleration"

    def _revlib(self, language: str) -> list[str]:
        def spelled(name: str) -> str:
            capital = (language == "cpp" and name[0] != "k") or (language == "py" and len(name) == 1)
            return name[0].upper() + name[1:] if capital else name

        calls = [f"config.{owner}{spelled(name)}({value})" for owner, name, value in self._revlib_calls()]
        remark = f"REVLib 2026. Setpoints count one for each {self.unit}{'/min' * (self.kind == 'speed')}."
        remark += " Zero is level." if self.kind == "arm" else ""
        if language == "py":
            return [
                "def configure(config):  # A SparkBaseConfig.",
                f"    # {remark}",
                *(f"    {call}" for call in calls),
            ]
        head = (
            "inline void Configure(rev::spark::SparkBaseConfig& config) {"
            if language == "cpp"
            else "static void configure(SparkBaseConfig config) {"
        )
        return [f"// {remark}", head, *(f"  {call};" for call in calls), "}"]
