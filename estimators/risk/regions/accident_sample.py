"""Synthetic accidents, to show the tool. None of them happened."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from random import Random

from ecomarpol.common.language import N_
from ecomarpol.estimators.risk.regions.accident_table import AccidentTable, listed_accidents

# Longitude, latitude, number, and where in the 15 years they are most frequent.
_CLUSTERS = ((24.2, 37.3, 160, 0.0), (25.2, 39.3, 110, 1.0), (25.5, 35.9, 70, 0.5))
_SPREAD_DEG = 0.3
_FIRST_DAY, _DAYS = date(2010, 1, 1), 5478


@cache
def synthetic_accidents() -> AccidentTable:
    draw = Random(1)
    accidents = [
        {
            "date": _FIRST_DAY + timedelta(draw.triangular(0, _DAYS, peak * _DAYS)),
            "lon": draw.gauss(lon, _SPREAD_DEG),
            "lat": draw.gauss(lat, _SPREAD_DEG),
            "size_t": draw.lognormvariate(0, 2.5) if draw.random() < 0.7 else None,
        }
        for lon, lat, count, peak in _CLUSTERS
        for _number in range(count)
    ]
    return replace(listed_accidents(accidents), title=N_("Synthetic sample"))
