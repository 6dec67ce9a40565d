"""Accident rates by region, and the oil that they stand for. See docs/regional-risk.md."""
