"""MARPOL along a voyage: where each discharge is permitted, and the log of those periods."""
