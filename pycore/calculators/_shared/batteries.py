"""The battery's fields."""

from pycore._catalog.records import BATTERIES, Battery
from pycore._declare import Choice, Inputs, Number, Option
from pycore._units.quantities import RESISTANCE, VOLTAGE

COMPRESSOR_AMPS = 12  # An assumption.


def _option(entry: Battery) -> Option:
    fills = {
        "voltage": f"{entry.volts} V",
        "resistance": f"{entry.milliohms} mohm",
        "brownout": f"{entry.brownout_volts} V",
    }
    return Option(entry.id, entry.name, note=entry.credit, fills=fills)


class Powered(Inputs):
    """A battery from the catalog, and the voltage, resistance and brownout voltage that it fills in."""

    battery = Choice("Battery", "fresh", "Fills in its figures.", list(map(_option, BATTERIES)))
    voltage = Number("Battery voltage", "12.5 V", "At rest.", VOLTAGE, "6 to 14 V", least=1, most=60)
    resistance = Number("Resistance", "18 mohm", "Battery plus main wiring.", RESISTANCE, "8 to 150 mohm", least=0)
    brownout = Number("Brownout voltage", "6.75 V", "roboRIO 2 default; roboRIO 1 is 6.3 V.", VOLTAGE, "4 to 10 V")
