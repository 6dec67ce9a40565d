"""Indicative figures under the IMO CII, the EU ETS and FuelEU Maritime."""
