"""Which design a channel of a log is about, by the words in their names."""

from collections.abc import Sequence

from pycore._files.saved import SavedDesign
from pycore._kinds import Kind
from pycore._logs.channels import words_in

# The calculators whose designs can be compared with a log.
KINDS = {"flywheel": Kind.ROLLER, "elevator": Kind.ELEVATOR, "arm": Kind.ARM, "drivetrain": Kind.DRIVETRAIN}

_SAME_AS = {
    "lift": "elevator",
    "climb": "climber",
    "flywheel": "shooter",
    "flywheels": "shooter",
    "launcher": "shooter",
    "rollers": "roller",
    "drivetrain": "drive",
    "drivebase": "drive",
    "swerve": "drive",
    "chassis": "drive",
}
_FILLER = {"the", "our", "main", "new", "final", "design", "v"}
# Each has a motor of its own, so `/Shooter/FeederVolts` is not about a design called Shooter.
_OWN_MECHANISMS = {
    *("feeder", "indexer", "kicker", "intake", "ground", "turret", "hood", "wrist", "elbow", "climber"),
    *("turn", "steer", "steering", "azimuth", "angle"),
}


def _words(name: str) -> set[str]:
    return {_SAME_AS.get(word, word) for word in words_in(name) if not word.isdigit()} - _FILLER


def _likeness(channel: str, design: SavedDesign) -> int:
    """Count the words of the design's name. The channel's name must have them all."""
    in_channel = _words(channel)
    in_design = {"drive"} if KINDS[design.calculator] is Kind.DRIVETRAIN else _words(design.name)
    names_another = (in_channel - in_design) & _OWN_MECHANISMS
    return len(in_design) if in_design <= in_channel and not names_another else 0


def likely_design(channel: str, kind: Kind | None, designs: Sequence[SavedDesign]) -> SavedDesign | None:
    """Return None unless one design fits best. A wrong pair would report a fault that the robot does not have."""
    of_its_kind = [each for each in designs if kind in (None, KINDS[each.calculator])]
    best = max((_likeness(channel, each) for each in of_its_kind), default=0)
    likeliest = [each for each in of_its_kind if _likeness(channel, each) == best]
    return likeliest[0] if best and len(likeliest) == 1 else None
