"""A robot's order list: every part that its designs chose, less the inventory."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pycore._catalog.records import MOTORS, VENDORS, League
from pycore._files.inventory import Inventory
from pycore._files.saved import Role
from pycore._files.tables import csv_text
from pycore._parts.catalog import motor_part
from pycore._parts.needs import Need, summed, to_buy, whole
from pycore._parts.part import Part
from pycore._parts.stock import Stock
from pycore._robot.links import Member
from pycore._robot.motor_counts import Guess, NeedOf, count_motors
from pycore._robot.review import SWERVE_MODULES, Review
from pycore.calculators._shared import rules


class OrderLine(NamedTuple):
    vendor: str
    part_number: str
    description: str
    needed: int
    have: int
    to_order: int
    used_in: str
    url: str


class Order(NamedTuple):
    lines: list[OrderLine]  # By vendor.
    remarks: list[str]  # On what was guessed, or could not be counted.
    unchosen: list[str]  # The names of the mechanisms that have no transmission.
    guesses: list[Guess]
    broken_rules: list[str]


def _remarks_on_missing_parts(members: Sequence[Member]) -> list[str]:
    remarks = []
    for member in members:
        review = member.review
        if review.error:
            remarks.append(f"{review.name} has no parts in this list, as it cannot be calculated.")
        elif member.why_not_ordered:
            remarks.append(f"{review.name} has no parts in this list, as {member.why_not_ordered}.")
        elif review.lacks_parts:
            remarks.append(f"{review.name} has no parts in this list, as it chooses no stock parts.")
        elif review.unlisted:
            remarks.append(
                f"{review.name} also needs {' and '.join(review.unlisted)}, which this list does not include."
            )
        if not member.mechanism and review.copies != member.design.count:
            remarks.append(
                f"{review.name} already includes the motors of every module, so its "
                f"{member.design.count} copies count as one."
            )
    return remarks


def could_steer(review: Review) -> bool:
    motors = review.motors
    is_one_motor = motors is not None and motors.is_mechanism and not motors.is_chassis and motors.quantity == 1
    return is_one_motor and review.copies == SWERVE_MODULES


def _swerve_needs(members: Sequence[Member]) -> tuple[list[NeedOf], list[str]]:
    """A robot has one chassis, however many designs work it out."""
    reviews = [each.review for each in members]
    drive = next((review for review in reviews if review.swerve), None)
    if not (drive and drive.swerve):
        return [], []
    module, steering_motor = drive.swerve
    needs, remarks = [], []
    if module:
        needs.append(NeedOf(drive.name, Need(module, SWERVE_MODULES)))
    else:
        remarks.append(f"{drive.name} has no module chosen, so its wheels and steering parts are not listed.")
    suitable = [each.design for each in members if could_steer(each.review)]
    if steering := next((each for each in suitable if each.role is Role.STEERING), None):
        remarks.append(f"The {SWERVE_MODULES} copies of {steering.name} are assumed to steer {drive.name}.")
        return needs, remarks
    needs.append(NeedOf(drive.name, Need(steering_motor, SWERVE_MODULES)))
    if suitable:
        advice = f"If {suitable[0].name} steers the modules, choose “Steering” under its “Role”."
    else:
        advice = f"To use another motor, save the steering as an arm with {SWERVE_MODULES} copies."
    remarks.append(f"Each module of {drive.name} is assumed to steer with a {steering_motor.description}. {advice}")
    return needs, remarks


def _unchosen(members: Sequence[Member], guesses: Sequence[Guess]) -> list[str]:
    driven = [each.mechanism for each in members if each.mechanism] + [guess.mechanism.design for guess in guesses]
    driven_ids = {design.id for design in driven}
    unchosen = []
    for member in members:
        review = member.review
        is_mechanism = review.motors and review.motors.is_mechanism
        needs_gearing = review.ratio != 1 and not review.is_bought_whole
        if is_mechanism and needs_gearing and member.design.id not in driven_ids:
            unchosen.append(review.name)
    return unchosen


def _broken_rules(totals: Sequence[Need]) -> list[str]:
    leagues: dict[Part, League] = {motor_part(entry.id): entry.hardware.league for entry in MOTORS}
    counts: Counter[League] = Counter()
    for need in totals:
        if need.part in leagues:
            counts[leagues[need.part]] += whole(need.quantity)
    sentences = [rules.too_many(league, count, "This robot") for league, count in counts.items()]
    return [sentence for sentence in sentences if sentence]


def _owned(totals: Sequence[Need], stock: Stock) -> Counter[Part]:
    """Return how many of the team's parts count for each line."""
    needed = to_buy(totals)
    have: Counter[Part] = Counter()
    in_use: Counter[Part] = Counter()
    for need, share in zip(totals, stock.share_out(totals), strict=True):
        have[need.part] += share
        in_use[need.part] += min(share, whole(need.quantity))
    for part, count in in_use.items():
        if count < needed[part]:  # A spare pulley for a narrow belt does not make up for one that a wide belt lacks.
            have[part] = count
    return have


def _line(part: Part, needed: int, have: int, designs: Sequence[str]) -> OrderLine:
    return OrderLine(
        vendor=VENDORS[part.vendor].name if part.vendor else "",
        part_number=part.number,
        description=part.description,
        needed=needed,
        have=have,
        to_order=max(needed - have, 0),
        used_in="; ".join(designs),
        url=part.url,
    )


def order_list(members: Sequence[Member], stock: Stock) -> Order:
    counted = [each for each in members if each.review.copies]
    motors = count_motors(counted)
    modules, remarks_on_modules = _swerve_needs(counted)
    needs = motors.needs + modules
    for review in (each.review for each in counted if not each.why_not_ordered):
        needs += [NeedOf(review.name, need._replace(quantity=need.quantity * review.copies)) for need in review.needs]

    designs_using: dict[Part, list[str]] = {}
    for design, need in needs:
        designs = designs_using.setdefault(need.part, [])
        if design not in designs:
            designs.append(design)

    totals = summed(each.need for each in needs)
    owned = _owned(totals, stock)
    lines = [_line(part, needed, owned[part], designs_using[part]) for part, needed in to_buy(totals).items()]
    lines.sort(key=lambda line: (not line.vendor, line.vendor.lower(), line.part_number, line.description))
    remarks = _remarks_on_missing_parts(counted) + motors.remarks + remarks_on_modules
    remarks += [guess.text for guess in stock.guesses(totals)]
    return Order(lines, remarks, _unchosen(counted, motors.guesses), motors.guesses, _broken_rules(totals))


def unchosen_text(order: Order) -> str:
    return f"These designs have no saved transmission, so only their motors are listed: {', '.join(order.unchosen)}."


def arrivals(lines: Sequence[OrderLine]) -> Inventory:
    """Return what the inventory gains when the order comes."""
    ordered = [line._replace(needed=line.to_order, have=0) for line in lines if line.to_order]
    return Inventory.from_csv(order_csv(ordered).encode(), order_has_arrived=True) if ordered else Inventory(())


def order_csv(lines: Sequence[OrderLine]) -> str:
    return csv_text([OrderLine._fields, *lines])
