"""The inventory's record. Each part is a field, so that two devices' counts are merged part by part.

The page runs this module too, so it must keep to what MicroPython has.
"""

from typing import TypeAlias

from pycore._store.records import INVENTORY, InventoryRecord, Value

Row: TypeAlias = "dict[str, str]"  # One part's text in each column of the inventory.

MOST_OWNED = 99_999


def empty_inventory() -> InventoryRecord:
    return {"id": INVENTORY, "kind": INVENTORY, "name": "Inventory", "parts": {}}


def part_name(row: Row, width_mm: float) -> str:
    """Return what a part is known by on every device. The pitch is last, because it may be any text."""
    return "|".join([row["type"], row["teeth"], row["bore"], f"{width_mm:g}", row["pitch"]])


def holding(quantity: int, note: str) -> str:
    """Return the value of a part's field."""
    counted = str(min(max(quantity, 0), MOST_OWNED))
    return f"{counted};{note}" if note else counted


def quantity_of(held: Value) -> int:
    return int(str(held).partition(";")[0]) if held else 0


def note_of(held: Value) -> str:
    return str(held).partition(";")[2] if held else ""


def phrases_in(*notes: str) -> list[str]:
    """Return what some notes say, each thing once. The note of a motor starts with its name."""
    phrases: list[str] = []
    for phrase in "; ".join(notes).split("; "):
        if phrase and phrase not in phrases:
            phrases.append(phrase)
    return phrases


def row_of(name: str, held: str) -> Row:
    part_type, teeth, bore, _, pitch = name.split("|", 4)
    quantity, _, note = held.partition(";")
    return {"type": part_type, "teeth": teeth, "bore": bore, "quantity": quantity, "pitch": pitch, "note": note}


def rows_of(inventory: InventoryRecord) -> list[Row]:
    return [row_of(name, held) for name, held in inventory["parts"].items()]


def with_both_changes(shared: Value, one: Value, other: Value) -> str:
    """Return a part's field after two changes to its count, as when one person adds 2 and another takes 1."""
    quantity = quantity_of(one) + quantity_of(other) - quantity_of(shared)
    note = note_of(other) if note_of(one) == note_of(shared) else note_of(one)
    return holding(quantity, note)
