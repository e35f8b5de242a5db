"""Stacks of off-the-shelf planetary stages near a ratio."""

from functools import partial

from pycore._catalog.records import PLANETARIES
from pycore._declare import (
    Action,
    Calculator,
    Choice,
    Count,
    Destination,
    Fold,
    Method,
    Number,
    Option,
    Output,
    Row,
    Table,
    column,
    ratio_in,
)
from pycore._figures.drawing import Drawing
from pycore._units.quantities import CURRENT, MOTOR_TORQUE, NUMBER, PERCENT, RATIO
from pycore.calculators._shared import materials, motor_warnings, motors, parts, stock
from pycore.calculators._shared.sources import AMB
from pycore.calculators.transmissions import _planetaries
from pycore.physics.ranking import Target

_EXTRA = ("Still needed", RATIO, "From other stages, to reach the wanted ratio.")
_SAFETY = ("Safety factor", NUMBER, "Static failure torque over the stall or load torque; no shock.")


class Design(stock.Search, motors.Motors, parts.Selecting, Destination, ratio="45"):
    family = Choice(
        "Gearbox",
        "maxplanetary",
        "Stages are listed from the motor.",
        [Option(entry.id, entry.name, note=f"{entry.order} {entry.credit}", also=entry.also) for entry in PLANETARIES],
    )
    ratio, tolerance = stock.Search.ratio, stock.Search.tolerance
    max_stages = Count("Most stages", "3", "No more than the vendor allows are used.", most=4)
    stator_limit = motors.Motors.stator_limit.but(default="40 A")
    output_torque = Number(
        "Load torque",
        "none",
        "On the output. It counts if it is more than the motors'.",
        MOTOR_TORQUE,
        "0 to 500 N*m",
        least=0,
    ).or_none()

    _motor = Fold("Motor, for the torque check", motors.Motors.fields)
    selected = parts.Selecting.selected


class _Option(Row):
    stages: str = column("Stages")
    ratio: float = column("Ratio", RATIO)
    error: float = column("Ratio error", PERCENT)
    extra_ratio: float = column(*_EXTRA)
    output_torque: float = column("Stall torque", MOTOR_TORQUE)
    safety_factor: float = column(*_SAFETY)


class Results(stock.Matches, parts.Parted):
    stages = Output("Chosen stack", None, "From the motor. Tap a row to choose it.")
    ratio = Output("Its ratio", RATIO)
    extra_ratio = Output(*_EXTRA)
    safety_factor = Output(*_SAFETY)
    options = Table("Nearest first", _Option, lambda row: Action(f"Choose {row.stages}", {Design.selected: row.stages}))


def _torques(v: Design, stack: _planetaries.Stack) -> list[float]:
    """Return the torque at the input and after each stage: from the stalled motors, or the load if that is more."""
    driving = max(v.motors * motors.most_torque(v), (v.output_torque or 0) / float(_planetaries.ratio(stack)))
    return [driving * gain for gain in _planetaries.gains(stack)]


def _row(v: Design, target: Target, stack: _planetaries.Stack) -> _Option:
    ratio, torques = _planetaries.ratio(stack), _torques(v, stack)
    row = _Option(stages=_planetaries.name(stack), ratio=float(ratio), output_torque=torques[-1])
    row.error, row.extra_ratio = target.error(*ratio.as_integer_ratio()), v.ratio / float(ratio)
    if factor := _planetaries.capacity(PLANETARIES[v.family], stack) / torques[0]:
        row.safety_factor = factor
    return row


def compute(v: Design, out: Results) -> None:
    family, target, motor = PLANETARIES[v.family], Target(v.ratio, v.tolerance), motors.motor_of(v)
    motor_warnings.check_limit(v, motor)
    stacks = _planetaries.stacks(family, v.max_stages)
    stacks.sort(key=lambda stack: (abs(target.error(*_planetaries.ratio(stack).as_integer_ratio())), len(stack)))
    low, high = target.window()
    rows = [_row(v, target, stack) for stack in stacks if low <= _planetaries.ratio(stack) <= high]
    out.count = len(rows)
    out.options = rows
    motor_warnings.warn_of_motor(v, out)
    if not rows:
        nearest = _row(v, target, stacks[0])
        shown = v.show(RATIO, float(_planetaries.ratio(stacks[0])))
        out.lacks(
            f"No stack comes within {v.show(Design.tolerance)}. The nearest is {nearest.stages}, which gives {shown} "
            f"and leaves {v.show(RATIO, v.ratio / float(_planetaries.ratio(stacks[0])))} for other stages.",
            Results.best_ratio,
        )
        out.actions.append(Action(f"Search for {shown}", {Design.ratio: str(_planetaries.ratio(stacks[0]))}))
        return
    out.best_ratio = rows[0].ratio
    row = rows[parts.chosen_index(v, out, (row.stages for row in rows))]
    stack = next(stack for stack in stacks if _planetaries.name(stack) == row.stages)
    out.stages, out.ratio, out.extra_ratio = row.stages, row.ratio, row.extra_ratio
    out.hold(Design.selected, row.stages)
    out.list_parts(map(parts.Need, _planetaries.items(family, stack, v.motor, motors.shaft_of(v), "hex-1/2")))
    if family.inputs and not _planetaries.input_items(family, v.motor, motors.shaft_of(v)):
        out.note(f"No listed part fits this motor to the {family.name}, so the parts list lacks its input.")
    if v.motors > 1:
        out.note(
            "This is one stack for all the motors, which needs a stage to join them. Transmission gives each its own."
        )
    torques = _torques(v, stack)
    out.figures.append(partial(_drawing, v, stack, torques))
    if not (factor := row.safety_factor):
        out.warn(f"No torque ratings are known for the {family.name}. Check the vendor's load tables.")
        return
    out.safety_factor = factor
    if factor < materials.THIN_MARGIN:
        harm = "exceeds the torque at which" if factor < 1 else "comes near the torque at which"
        sound_input = torques[0] * factor / materials.THIN_MARGIN
        if (v.output_torque or 0) > sound_input * row.ratio:
            load = v.show(Design.output_torque)
            out.warn(
                f"At stall, {row.stages} {harm} it fails. No current limit cures that, as the load "
                f"alone is {load}: put a chain or gears after it.",
                marks=Results.safety_factor,
            )
        else:
            safe = v.at_most(CURRENT, sound_input / (v.motors * motor.torque_constant))
            out.warn(
                f"At stall, {row.stages} {harm} it fails. "
                f"A stator limit of {safe} gives a safety factor of {materials.THIN_MARGIN}.",
                fix=motor_warnings.use_limit(safe),
                marks=Results.safety_factor,
            )


def _drawing(v: Design, stack: _planetaries.Stack, torques: list[float]) -> Drawing:
    names = ["Motor", *(f"{stage.name}:1" for stage in stack)]
    drawing = Drawing(
        "stack", "The stack, with stall torques", f"In order: {', '.join(names)}.", v.system, to_scale=False
    )
    for number, (name, torque) in enumerate(zip(names, torques, strict=True)):
        drawing.box((number, 0), (number + 0.9, 0.13 * len(names)), "first" if number else "guide")
        drawing.label((number + 0.45, 0.065 * len(names)), name)
        drawing.label((number + 0.45, 0), v.show(MOTOR_TORQUE, torque), (0, -12 - 15 * (number % 2)))
    return drawing


CALCULATOR = Calculator(
    "planetary-stack",
    "Planetary stack",
    "Which MAXPlanetary, UltraPlanetary or VersaPlanetary stages give a ratio, and whether they hold.",
    Design,
    Results,
    compute,
    keywords="versa ultra max sport cartridge slices gearbox rev vex andymark",
    headline=[Results.stages, Results.ratio],
    returns_ratio=ratio_in(Results.ratio),
    method=Method(
        [
            (
                "The stages' true ratios multiply, and so does the motors' stall torque.",
                r"G=G_1G_2G_3\qquad T_k=nk_tI\,G_1\cdots G_k",
            )
        ],
        [
            "Friction is left out, which overstates the torque.",
            "Ratings are loads at which parts failed in static tests. Shock or an overhung shaft breaks them sooner.",
            "A vendor's chart may rule out a stack for a given motor; those charts are not in the catalog.",
        ],
        [AMB],
    ),
)
