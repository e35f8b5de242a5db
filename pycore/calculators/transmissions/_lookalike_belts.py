"""GT2 and HTD belts of 3 mm pitch look alike, and lists of parts often mix them up."""

from pycore._parts import catalog
from pycore._trains.loops import BeltStage


def lookalike_remark(stage: BeltStage) -> str:
    """Return a sentence on a belt whose length is sold only with the other shape of tooth, or else nothing."""
    kind = stage.wheels.kind
    other = catalog.lookalike(kind)
    if other and stage.length in catalog.belt_sellers(other.id) and stage.length not in catalog.belt_sellers(kind.id):
        return f"The {other.name} of that length has teeth that do not fit these pulleys."
    return ""
