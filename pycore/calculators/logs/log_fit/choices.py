"""Which channels of a log are fitted, as what kind of mechanism, and in which unit."""

from collections.abc import Generator
from typing import NamedTuple

from pycore._declare import Action, Field
from pycore._errors import quoted, suggestion
from pycore._kinds import Kind
from pycore._logs import motion, pairing, travel_units
from pycore._logs.channels import Channel, Log
from pycore._logs.pairing import Finder, Pairing
from pycore._logs.travel_units import METERS, RADIANS, ROTATIONS, TravelUnit
from pycore._units.quantities import figures
from pycore.calculators.logs.log_fit.fields import AUTO, KIND_NAMES, KINDS, NO_CHANNEL, RPM, Design, Results

_MOST_LISTED = 400
_SAME_UNIT = 1.15
_MINUTE = 60


class Scale(NamedTuple):
    unit: TravelUnit | None  # None if nothing says what it is.
    to_si: float  # What the channel's numbers are multiplied by.


def _named(v: Design, log: Log, field: Field[str | None], automatic: Channel | None) -> Channel | None:
    name = v.value_of(field)
    if name is None or name == AUTO:
        return automatic if name else None
    if name not in log.channels:
        hint = suggestion(name, list(log.channels)[:_MOST_LISTED])
        raise v.refusal(field, f"The log has no channel {quoted(name, 200)}.{hint}")
    return log.channels[name]


def _list_channels(out: Results, log: Log, found: list[Pairing], automatic: Pairing | None) -> None:
    """The mechanisms that were found come first, and then every channel that changes."""
    busiest = sorted(log.channels.values(), key=lambda each: -each.count)[:_MOST_LISTED]
    names = sorted(each.name for each in busiest if each.count > 1)
    fields = (Design.voltage_channel, Design.position_channel, Design.speed_channel)
    firsts = [found[0].volts if found else None, *(automatic[1:] if automatic else (None, None))]
    for place, (field, first) in enumerate(zip(fields, firsts, strict=True)):
        menu = {AUTO: f"Found: {first.name}" if first else "No channel was found"}
        if field.optional:
            menu[NO_CHANNEL] = "Do not use a channel"
        menu |= {channel.name: f"★ {channel.name}" for each in found if (channel := each[place])}
        out.menus[field.name] = menu | {name: name for name in names if name not in menu}


def pairing_of(v: Design, out: Results, log: Log, finder: Finder) -> Generator[float, None, Pairing | None]:
    found = yield from finder.mechanisms()
    found.sort(key=lambda each: v.kind != AUTO and each.kind is not KINDS[v.kind])
    volts = _named(v, log, Design.voltage_channel, found[0].volts if found else None)
    automatic = finder.paired_with(volts) if volts else None
    _list_channels(out, log, found, automatic)
    if automatic is None:
        return None
    position = _named(v, log, Design.position_channel, automatic.position)
    speed = _named(v, log, Design.speed_channel, automatic.speed)
    chosen = Pairing(automatic.volts, position, speed)
    if chosen.travel:
        others = f" The log has {len(found)} mechanisms." if len(found) > 1 else ""
        out.note(f"This fits “{chosen.travel.name}” to “{chosen.volts.name}”.{others}")
    return chosen


def kind_in_names(chosen: Pairing, file_name: str) -> Kind | None:
    return chosen.kind or pairing.kind_named(file_name)


def kind_of(v: Design, out: Results, chosen: Pairing, file_name: str) -> Kind:
    named_kind = kind_in_names(chosen, file_name)
    if v.kind == AUTO and named_kind is None:
        text = (
            "The names in the log do not say what kind of mechanism this is, so no gravity was fitted. Choose the "
            "kind of mechanism."
        )
        out.warn(text, Design.kind)
    if v.kind == AUTO:
        return named_kind or Kind.ROLLER
    if named_kind and named_kind is not KINDS[v.kind]:
        named = Design.kind.option(KIND_NAMES[named_kind]).label.lower()
        fix = Action("Guess from the name", {Design.kind: AUTO})
        out.note(f"The log's names suggest another kind of mechanism: {named}.", fix)
    return KINDS[v.kind]


def _stated(channel: Channel, is_speed: bool) -> Scale:
    unit = pairing.unit_of(channel)
    size = unit.size if unit else 1
    return Scale(unit, size / _MINUTE if is_speed and pairing.is_per_minute(channel) else size)


def _checked_by_speed(out: Results, position: Channel, speed: Channel) -> Scale:
    """A position with no unit takes that of its speed. If the two have units that disagree, one is false."""
    own, of_speed = _stated(position, is_speed=False), _stated(speed, is_speed=True)
    travel = motion.travel_for_each_speed(position.samples(), speed.samples())
    if not (travel and of_speed.unit):
        return own
    implied = of_speed.to_si / abs(travel)
    if own.unit is None:
        alike = [unit for unit in travel_units.TRAVEL_UNITS if unit.is_length == of_speed.unit.is_length]
        near = [unit for unit in alike if 1 / _SAME_UNIT < unit.size / implied < _SAME_UNIT]
        return Scale(near[0], near[0].size) if near else own
    factor = own.to_si / implied
    if own.unit.is_length == of_speed.unit.is_length and not 1 / _SAME_UNIT < factor < _SAME_UNIT:
        out.warn(
            f"The position changes {figures(factor, 3)} times as fast as the logged speed says, so one of their units "
            f"is wrong. The position is assumed to be in {own.unit.name}.",
            Design.unit,
        )
    return own


def scale_of(v: Design, out: Results, chosen: Pairing, kind: Kind) -> Scale:
    assert chosen.travel
    is_speed = chosen.travel is chosen.speed
    if v.unit == RPM:
        scale = Scale(ROTATIONS, ROTATIONS.size / _MINUTE if is_speed else ROTATIONS.size)
    elif v.unit != AUTO:
        scale = Scale(travel_units.BY_ID[v.unit], travel_units.BY_ID[v.unit].size)
    elif chosen.position and chosen.speed and not is_speed:
        scale = _checked_by_speed(out, chosen.position, chosen.speed)
    else:
        scale = _stated(chosen.travel, is_speed)
    if scale.unit is None:
        assumed = " Radians are assumed." if kind is Kind.ARM else " kV and kA use the log's own unit."
        out.warn(f"The log does not say which unit the mechanism moves in.{assumed} Choose the unit.", Design.unit)
    elif scale.unit.is_length and kind in (Kind.ARM, Kind.ROLLER) and (v.kind != AUTO or chosen.kind):
        out.warn(
            "This mechanism turns, but the unit is a length. To compare the gains with a design, log an angle.",
            Design.unit,
        )
    return scale._replace(to_si=scale.to_si / v.ratio)


def believed(v: Design, out: Results, scale: Scale, kind: Kind, kv: float) -> Scale:
    """AdvantageKit's template names a wheel's travel in radians, and many teams put meters there."""
    is_too_slow_for_a_wheel = kv > 1.2  # It would turn at under 100 rpm.
    if (
        v.unit == AUTO
        and v.ratio == 1
        and scale.unit is RADIANS
        and kind is Kind.DRIVETRAIN
        and is_too_slow_for_a_wheel
    ):
        out.note("The log says radians, but no wheel turns so slowly. The numbers are assumed to be meters.")
        return scale._replace(unit=METERS)
    return scale
