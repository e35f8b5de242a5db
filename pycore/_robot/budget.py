"""A robot's power budget: its designs' own currents, with the timing that the user has set."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pycore._catalog.records import BATTERIES, League
from pycore._declare import MOST_ROWS
from pycore._declare.fields import is_plain
from pycore._motion.motors import Limit
from pycore._robot import timing
from pycore._robot.links import Member
from pycore._robot.loads import MotorLoad
from pycore._robot.review import Review
from pycore.calculators._shared.batteries import COMPRESSOR_AMPS

CALCULATOR = "power-budget"
_LONGEST_NAME = 60
_CLIMB_WINDOW = 10  # Seconds before the match's end.
_STEADY = " (steady)"
_USERS_COLUMNS = ("on_time", "period", "start", "end", "breaker")  # The rest of a row follows its design.
_NOTE = (
    "These loads come from the robot's designs. "
    "Each draws its peak supply current until it has used the charge of one move. "
    "A load marked steady has no current limit, and draws far more as it starts. "
    "The timing is assumed: loads take turns, with one climb at the end. "
    "Set the timing to how you play, and save the budget with the robot."
)
_NOTE_ON_STEERING = "To count swerve steering, save it as a design or add it here as a load."

Row = dict[str, str]


class Current(NamedTuple):
    mean: float
    peak: float


def _current(review: Review) -> Current:
    """Return what all the copies of a design draw together."""
    load = review.load
    if load is None:
        return Current(0, 0)
    if isinstance(load, MotorLoad):
        peak = review.copies * load.motors * load.current
    else:
        peak = review.copies * COMPRESSOR_AMPS
    return Current(peak * load.on_time / load.period, peak)


def draws_current(review: Review) -> bool:
    return _current(review).peak > 0


def row_name(design_name: str) -> str:
    return "".join(filter(is_plain, design_name)).strip()[:_LONGEST_NAME].strip()


def _currents(member: Member) -> Row:
    """Return the part of a row that follows its design."""
    review = member.review
    load = review.load
    name = row_name(review.name)
    if not isinstance(load, MotorLoad):
        return {"name": name, "design": member.design.id, "kind": "compressor", "motors": str(review.copies)}
    row = {
        "name": name[: _LONGEST_NAME - len(_STEADY)] + _STEADY if load.is_steady else name,
        "design": member.design.id,
        "kind": "motors",
        "motors": str(review.copies * load.motors),
        "current": f"{load.current:.3g} A",
        "full_voltage": f"{load.full_voltage:.3g} V" if load.full_voltage else "none",
        "limit": "auto",
    }
    if review.motors and review.motors.largest_breaker:
        row["breaker"] = f"{review.motors.largest_breaker:g} A"
    if review.motors and review.motors.limit is not Limit.SUPPLY:
        row["limit"] = "stator" if review.motors.limit else "none"
    return row


def _usual_timings(drawing: Sequence[Member], match_seconds: float) -> list[Row]:
    """The drive comes first, and the others fit between its bursts."""
    moving = [each for each in drawing if isinstance(each.review.load, MotorLoad)]
    moving.sort(key=lambda each: not (each.review.motors and each.review.motors.is_chassis))
    bursts = []
    for each in moving:
        load = each.review.load
        assert load
        period = _CLIMB_WINDOW if each.is_climber else load.period
        bursts.append(timing.Burst(_current(each.review).peak, load.on_time, period))
    starts = {each.design.id: start for each, start in zip(moving, timing.staggered(bursts), strict=True)}

    rows = []
    for each in drawing:
        load = each.review.load
        assert load
        start, period = starts.get(each.design.id, 0), load.period
        if each.is_climber:
            start, period = start + match_seconds - _CLIMB_WINDOW, match_seconds
        rows.append({"on_time": f"{load.on_time:.3g} s", "period": f"{period:g} s", "start": f"{start:g} s"})
    return rows


def rows_in(fields: Mapping[str, str]) -> dict[int, Row]:
    """Return a budget's rows in order, by their numbers."""
    rows: dict[int, Row] = {}
    for name, text in fields.items():
        parts = name.split(".")
        if len(parts) == 3 and parts[0] == "loads" and parts[1].isdecimal():
            rows.setdefault(int(parts[1]), {})[parts[2]] = text
    return dict(sorted(rows.items()))


def has_same_currents(fields: Mapping[str, str], other: Mapping[str, str]) -> bool:
    def currents(budget: Mapping[str, str]) -> list[tuple[str, str]]:
        rows = [row for row in rows_in(budget).values() if row.get("kind") == "motors"]
        return [(row.get("motors", ""), row.get("current", "").replace(" ", "")) for row in rows]

    return currents(fields) == currents(other)


def _followed(saved_rows: Iterable[Row], usual_rows: Sequence[Row]) -> list[Row]:
    """Give the user's rows their designs' currents. A row goes when its design does, and a new design adds one."""
    unused = {row["design"]: row for row in usual_rows}
    rows = []
    for saved in saved_rows:
        design = saved.get("design", "none")
        usual = unused.pop(design, None)
        if usual:
            users_own = {column: text for column, text in saved.items() if column in _USERS_COLUMNS}
            if usual["kind"] != "motors":
                users_own.pop("breaker", None)
            rows.append(usual | users_own)
        elif design == "none":
            rows.append(saved)
    return rows + list(unused.values())


def budget_fields(members: Sequence[Member], saved: Mapping[str, str] | None = None) -> dict[str, str]:
    """Return a design for `power-budget`. `saved` is the robot's own, if it has one.

    Past the most rows, the lightest loads are left out, and that is said.
    """
    drawing = [each for each in members if draws_current(each.review)]
    drawing.sort(key=lambda each: _current(each.review).peak, reverse=True)
    motors = [each.review.motors for each in drawing if each.review.motors]
    is_ftc = bool(motors) and all(use.league is not League.FRC for use in motors)
    battery = "ftc" if is_ftc else "fresh"
    timings = _usual_timings(drawing, BATTERIES[battery].match_seconds)
    rows = [_currents(each) | usual for each, usual in zip(drawing, timings, strict=True)]

    note = f"{_NOTE} {_NOTE_ON_STEERING}" if any(each.review.swerve for each in drawing) else _NOTE
    fields = {"battery": battery, "told": note}
    if saved:
        fields = {name: text for name, text in saved.items() if name.split(".")[0] != "loads"}
        rows = _followed(rows_in(saved).values(), rows)
    else:
        last_place = MOST_ROWS - 1  # The electronics are never left out.
        rows.insert(last_place, {"kind": "ftc-electronics" if is_ftc else "electronics"})
    if len(rows) > MOST_ROWS:
        fields["told"] = f"{note} The lightest {len(rows) - MOST_ROWS} loads are left out."
    for number, row in enumerate(rows[:MOST_ROWS], 1):
        fields |= {f"loads.{number}.{key}": text for key, text in row.items()}
    return fields
