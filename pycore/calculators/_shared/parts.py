"""The fields for vendors and bores, and the table of the parts that a design has chosen."""

from collections.abc import Iterable, Sequence

from pycore._catalog.records import BORES, VENDORS, Bore, LoopKind
from pycore._declare import Answer, Choice, Link, Option, Row, Table, column
from pycore._parts.needs import Need, summed, to_buy
from pycore._parts.part import Part


class PartRow(Row):
    description: str = column("Part")
    quantity: int = column("Quantity")
    vendor: str | None = column("Vendor")
    part_number: str | None = column("Part number")
    url = Link("Store")


class PartsList(Answer):
    parts = Table("Parts", PartRow, lead=["quantity", "part_number"])
    needs: Sequence[Need] = ()
    unlisted: tuple[str, ...] = ()  # What else it takes to build, in words for the robot's order list.

    def list_parts(self, needs: Iterable[Need]) -> None:
        self.needs = summed(needs)
        self.parts = [_row(part, quantity) for part, quantity in to_buy(self.needs).items()]


def _row(part: Part, quantity: int) -> PartRow:
    row = PartRow(
        description=part.description,
        quantity=quantity,
        vendor=VENDORS[part.vendor].name if part.vendor else None,
        part_number=part.number or None,
    )
    row.url = part.url or None
    return row


def loop_option(entry: LoopKind, note: str = "") -> Option:
    return Option(entry.id, entry.name, note=note, also=entry.also)


def bore_option(bore: Bore) -> Option:
    group = "Motor shafts" if bore.motor_shaft else "Shafts"
    return Option(bore.id, bore.name, group, also=bore.also)


def bore_options() -> list[Option]:
    return [bore_option(bore) for bore in BORES]


def bore_field(wheel: str) -> Choice:
    return Choice(f"Bore of {wheel}", "hex-1/2", "", bore_options())


def vendor_options(vendors: Iterable[str]) -> list[Option]:
    return [Option(vendor, VENDORS[vendor].name) for vendor in vendors]
