"""Air emissions of many voyages at once, from rows that may be faulty."""
