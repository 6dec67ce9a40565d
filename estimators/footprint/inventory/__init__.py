"""A whole sea's loads from AIS: every vessel's footprint, on a grid. See docs/inventory.md."""
