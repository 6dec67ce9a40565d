"""The carbon rules: which ships and ports they cover, and what they make of the fuel burnt."""
