"""Three devices save, rename, move, delete, undo, export and import, in any order."""

import itertools
import random

import pytest

from pycore._store import records
from tests.store.devices import BELT, GEAR, Device

NAMES = ("Arm", "Wrist", "Lift")
FIELDS = ("mass", "ratio", "travel")
CLOCKS = ("2027-01-02T10:00:00.000Z", "1970-01-01T00:00:00.000Z", "2099-01-01T00:00:00.000Z")


class Team:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.devices = [Device(name, clock) for name, clock in zip("abc", CLOCKS, strict=True)]
        self.typed = {device: set() for device in self.devices}
        self.undoable = {device: [] for device in self.devices}
        self.sent = []  # Every file and link stays around, and may be opened late or twice.
        self.numbers = itertools.count(100)

    def type_a_value(self, device):
        value = str(next(self.numbers))
        self.typed[device].add(value)
        return value

    def any_of(self, device, kind, deleted=False):
        held = [each for _, each in sorted(device.store.everything().items()) if each["kind"] == kind]
        held = [each for each in held if bool(each.get("deleted")) == deleted and not each.get("emptied")]
        return self.rng.choice(held)["id"] if held else None

    def choose(self, question):
        return self.rng.choice(sorted(question.choices))

    def save(self, device):
        robot = self.any_of(device, "robot") if self.rng.random() < 0.8 else None
        inputs = {name: self.type_a_value(device) for name in FIELDS}
        device.save(self.rng.choice(NAMES), robot or device.robot(self.rng.choice(["Comp", "Practice"])), **inputs)
        return device.last

    def edit(self, device):
        if design := self.any_of(device, "design"):
            return device.edit(design, **{self.rng.choice(FIELDS): self.type_a_value(device)})

    def change_rows(self, device):
        """Each row's two cells are typed together, so a row whose cells differ is a mix of two."""
        if not (design := self.any_of(device, "design")):
            return None
        old = records.rows_in(records.fields_of(device.store.get(design)), "inputs.rows")
        rows = list(old)
        if rows and self.rng.random() < 0.4:
            rows.pop(self.rng.randrange(len(rows)))
        else:
            rows.append(dict.fromkeys("ab", self.type_a_value(device)))
        cells = {f"rows.{number}.{column}": None for number in range(1, len(old) + 1) for column in "ab"}
        cells |= {f"rows.{number}.{column}": row[column] for number, row in enumerate(rows, 1) for column in "ab"}
        return device.edit(design, **cells)

    def rename(self, device):
        if record := self.any_of(device, self.rng.choice(["design", "robot"])):
            return device.set(record, name=self.rng.choice(NAMES))

    def move(self, device):
        if design := self.any_of(device, "design"):
            return device.set(design, robot=self.any_of(device, "robot"))

    def delete(self, device):
        if design := self.any_of(device, "design"):
            return device.set(design, deleted=True)

    def bring_back(self, device):
        if design := self.any_of(device, "design", deleted=True):
            return device.set(design, deleted=None)

    def count(self, device):
        return device.count(self.rng.choice([GEAR, BELT]), self.rng.choice([None, self.rng.randrange(9)]))

    def undo(self, device):
        if changes := self.undoable[device]:
            assert device.undo(*changes.pop(self.rng.randrange(len(changes)))) is not None

    def export(self, device):
        robot = self.any_of(device, "robot")
        self.sent.append(device.link(robot) if robot and self.rng.random() < 0.4 else device.file())

    def take(self, device):
        if not self.sent:
            return
        source = self.rng.choice(self.sent[-4:] + self.sent[:1])
        self.undoable[device].append((device.take(source, self.choose), True))
        stored = dict(device.storage.texts)
        assert device.take(source) == {}, "A second import changes nothing."
        assert device.storage.texts == stored

    def step(self):
        device = self.rng.choice(self.devices)
        rare = [self.save, self.rename, self.move, self.delete, self.bring_back, self.count, self.undo]
        action = self.rng.choice(rare + 2 * [self.edit, self.change_rows, self.export, self.take])
        if change := action(device):
            self.undoable[device].append((change, False))
        self.check(device)

    def check(self, device):
        assert self.typed[device] <= device.reachable(), "No typed value is ever unreachable."
        work = device.work()
        places = [(each.get("robot"), each["name"]) for each in work.values()]
        assert len(set(places)) == len(places)
        for fields in work.values():
            assert fields.get("robot", "inventory") in (*work, "inventory")
            rows = records.rows_in(fields, "inputs.rows")
            assert all(row["a"] == row["b"] for row in rows)
            assert all(f"inputs.rows.{number}.a" in fields for number in range(1, len(rows) + 1))


@pytest.mark.parametrize("seed", range(40))
def test_nothing_is_lost_and_devices_that_have_swapped_files_agree(seed):
    team = Team(seed)
    for _ in range(120):
        team.step()

    first, second, third = team.rng.sample(team.devices, 3)
    first.take(second.file(), team.choose)
    second.take(first.file())
    assert first.work() == second.work()

    first.take(third.file(), team.choose)
    for device in (second, third):
        device.take(first.file())
        assert device.work() == first.work()
        team.check(device)
