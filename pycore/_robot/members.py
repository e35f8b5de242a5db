"""A robot's designs, each computed as its link to another makes it."""

import math
from dataclasses import replace
from functools import cached_property

from pycore._files.saved import Collection, SavedDesign
from pycore._motion.cast import Cast
from pycore._robot import casting
from pycore._robot.laid_out import laid_out
from pycore._robot.links import Finding, LinkedPair, Member, exact_ratio, gives_whole_ratio, handoff_between
from pycore._robot.review import Review, Values, review_with, values_of
from pycore._store.records import same_name
from pycore._units.quantities import System


class SavedRobot:
    """`as_saved` holds one robot's designs, and the team's inventory. In `collection` they have the layout's masses."""

    def __init__(self, as_saved: Collection, system: System) -> None:
        self.as_saved = self.collection = as_saved
        self.system = system
        self.layout = laid_out(as_saved, system)
        if self.layout:
            self.collection = replace(as_saved, designs=[self.layout.applied_to(each) for each in as_saved.designs])
        self._by_id = {design.id: design for design in self.collection.designs}

    def has(self, design_id: str) -> bool:
        return design_id in self._by_id

    def taken_by(self, design: SavedDesign) -> dict[str, str]:
        return self.layout.taken.get(design.id, {}) if self.layout else {}

    @cached_property
    def cast(self) -> Cast:
        drawing = filter(casting.draws_current, self.collection.designs)
        return casting.cast_of([(design, self.review(design)) for design in drawing], self.layout)

    def values_of(self, design: SavedDesign) -> Values:
        """A cycle is given the designs that its steps use."""
        own = values_of(self.collection, design)
        needs_the_cast = design.calculator == casting.CALCULATOR and casting.names_designs(design.inputs)
        return (*own, (casting.FIELD, self.cast)) if needs_the_cast else own

    def review(self, design: SavedDesign) -> Review:
        return review_with(self.values_of(design), design, self.system)

    def _is_in_a_circle(self, design: SavedDesign) -> bool:
        reached: SavedDesign | None = design
        for _ in self._by_id:
            reached = self._by_id.get(reached.follows) if reached else None
            if reached is design:
                return True
        return False

    def _why_link_is_broken(self, design: SavedDesign) -> str:
        mechanism = self._by_id.get(design.follows)
        if mechanism is None:
            return "is linked to a design that is not saved in this robot"
        if self._is_in_a_circle(design):
            return "is in a circle of links that leads back to itself"
        if not handoff_between(mechanism, design):
            return f"is linked to {mechanism.name}, which it cannot drive"
        if self.review(mechanism).error:
            return f"is linked to {mechanism.name}, which has no answer"
        return ""

    def _followers(self, mechanism: SavedDesign) -> list[SavedDesign]:
        return [each for each in self.collection.designs if each.follows == mechanism.id and each.count]

    def _rivals(self, mechanism: SavedDesign, design: SavedDesign) -> list[Finding]:
        """Two designs that each give the whole ratio are two ideas for one transmission."""
        led = self.review(mechanism)
        followers = [(each, self.review(each)) for each in self._followers(mechanism)]
        whole = [each for each, its_review in followers if its_review.needs and gives_whole_ratio(its_review, led)]
        if len(whole) < 2 or design not in whole or led.ratio == 1:
            return []
        names = " and ".join(each.name for each in whole)
        text = f"{names} each give the whole ratio of {mechanism.name}, and are all in the order list."
        return [Finding(f"{text} Set Copies to 0 on any that you will not build.", is_fault=True)]

    def member(self, design: SavedDesign) -> Member:
        if not design.follows:
            findings = self.layout.findings[design.id] if self.layout else []
            return Member(design, design.inputs, self.review(design), findings=findings)
        if reason := self._why_link_is_broken(design):
            # Many people find parts for a mechanism that they never save, and nothing is wrong with those parts.
            is_fault = design.follows in self._by_id
            finding = Finding(f"{design.name} {reason}. {design.name} is checked and counted on its own.", is_fault)
            return Member(design, design.inputs, self.review(design), findings=[finding])
        mechanism = self._by_id[design.follows]
        ratio_of_all = math.prod(exact_ratio(self.review(each)) or 1 for each in self._followers(mechanism))
        followed = LinkedPair(self.collection, mechanism, design, self.system).follow(ratio_of_all)
        findings = [*followed.findings, *self._rivals(mechanism, design)] if followed.review.copies else []
        return followed._replace(findings=findings)

    def members(self) -> list[Member]:
        return [self.member(design) for design in self.collection.designs]


def robot_of(collection: Collection, name: str, system: System) -> SavedRobot:
    designs = [design for design in collection.designs if same_name(design.robot) == same_name(name)]
    return SavedRobot(replace(collection, designs=designs), system)
