"""A ship's tonnages, which the rules need and its description may lack."""

from functools import cache

from ecomarpol.estimators.tables import one_row

LEAST_GT = 5000
"""Smaller ships are outside the CII, the EU ETS and FuelEU."""
LNG_CARRIER_FROM_M3 = 100_000
"""The largest LPG carriers hold a little less."""


@cache
def gt_per_size(ship_type: str) -> float:
    return float(one_row("rules_ship_types", ship_type=ship_type)["gt_per_size"] or 1)


@cache
def dwt_per_size(ship_type: str) -> float:
    return float(one_row("ship_types", ship_type=ship_type)["dwt_per_size"] or 1)


@cache
def size_unit(ship_type: str) -> str:
    return one_row("ship_types", ship_type=ship_type)["size_unit"]
