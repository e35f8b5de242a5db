"""Private: what a robot's programmers and wirers take from its designs."""
