"""Saved work: its records, their history, and how two devices' records are merged."""
