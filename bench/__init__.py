"""Measures coplan against its targets. `make bench` runs it."""
