"""The whole robot: how it is laid out, and how it plays a match."""
