"""A ship on the map: its legs, calls and places, for a voyage, a route, a fleet or a whole sea."""
