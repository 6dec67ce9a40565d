"""One log in, the whole footprint out."""
