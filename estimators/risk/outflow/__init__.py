"""Probabilistic oil outflow: the IMO guidelines, and MARPOL Annex I regulations 23 and 12A."""
