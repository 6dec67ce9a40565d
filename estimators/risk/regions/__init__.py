"""Risk by sea region: the built-in casualty counts, and accidents that a user brings."""
