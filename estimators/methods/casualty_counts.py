"""The world's ship casualties and tows of 2006 to May 2010, as Levantis counted them.

Zone, ship type and cause are separate splits of the casualties, and are never crossed.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.estimators.tables import rows, table

HALF_YEARS = tuple(f"{year}H{half}" for year in range(2006, 2011) for half in (1, 2))[:-1]
WORLD_HALF_YEARS = HALF_YEARS[:-1]
"""The tables of ship types and causes end with 2009."""

_TOW_TABLES = {
    "ship_type": "casualties_by_ship_type",
    "cause": "tows_by_cause",
    "zone_id": "casualties_by_zone",
}


@dataclass(frozen=True)
class Counts:
    """One entry for each half-year."""

    casualties: Ints
    tows: Ints
    lengths_years: Floats


def zone_counts(zone_ids: Sequence[str], period: Sequence[str] = HALF_YEARS) -> Counts:
    """Return the casualties and tows of some zones together, and each half-year's length [years].

    Parameters
    ----------
    zone_ids
        As in the table `casualty_zones`.
    period
        Half-years, such as `2008H1`.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA: casualties
    from Sea-web.
    """
    chosen = [HALF_YEARS.index(half_year) for half_year in period]
    cells = np.array([_zone_cells(zone_id) for zone_id in zone_ids])[:, chosen]
    return Counts(cells[..., 0].sum(axis=0), cells[..., 1].sum(axis=0), cells[0, :, 2] / 12)


@cache
def _zone_cells(zone_id: str) -> list[list[int]]:
    if not (tabled := rows("casualties_by_zone", zone_id=zone_id)):
        raise ValueError(f"a zone must be one of the table casualty_zones; got {zone_id}")
    in_order = sorted(tabled, key=lambda row: row["year"] + row["half"])
    return [[int(row[name]) for name in ("casualties", "tows", "months")] for row in in_order]


def world_casualties(by: str, period: Sequence[str] = WORLD_HALF_YEARS) -> Counter[str]:
    """Return the number of the world's casualties of each ship type, or of each cause.

    Parameters
    ----------
    by
        `ship_type` or `cause`.
    period
        Half-years, such as `2008H1`.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA: casualties
    from Sea-web.
    """
    counts: Counter[str] = Counter()
    for row in table(f"casualties_by_{by}"):
        if f"{row['year']}H{row['half']}" in period:
            counts[row[by]] += int(row["casualties"])
    return counts


def world_shares(by: str) -> dict[str, float]:
    """Return each ship type's or cause's share of the casualties of 2006 to 2009 [-].

    Parameters
    ----------
    by
        `ship_type` or `cause`.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA: casualties
    from Sea-web.
    """
    counts = world_casualties(by)
    return {name: count / counts.total() for name, count in counts.items()}


def world_ship_years(ship_type: str, period: Sequence[str] = WORLD_HALF_YEARS) -> float:
    """Return the exposure of the world's fleet [ship-years].

    Parameters
    ----------
    ship_type
        As in the table `fleet_by_ship_type`, or `all`.
    period
        Half-years, such as `2008H1`.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA: fleets from
    Clarkson Research.
    """
    fleet = [row for row in table("fleet_by_ship_type") if ship_type in ("all", row["ship_type"])]
    return sum(int(row["ships"]) / 2 for row in fleet for half in period if half[:4] == row["year"])


def world_rate(ship_type: str) -> float:
    """Return the casualties of 2006 to 2009 over the fleet's exposure [1/ship-year].

    Parameters
    ----------
    ship_type
        As in the table `fleet_by_ship_type`, or `all`.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA: casualties
    from Sea-web, and fleets from Clarkson Research.
    """
    counts = world_casualties("ship_type")
    count = counts.total() if ship_type == "all" else counts[ship_type]
    return count / world_ship_years(ship_type)


def tow_counts(by: str) -> dict[str, tuple[int, int]]:
    """Return the number of casualties, and of those that were towed, in each class of a split.

    Parameters
    ----------
    by
        `ship_type`, `cause` or `zone_id`. Shares towed of different splits never multiply.

    References
    ----------
    Levantis, A. (2010), Ship towing: study, practice and results, diploma thesis, NTUA: casualties
    from Sea-web.
    """
    counts: dict[str, tuple[int, int]] = {}
    for row in table(_TOW_TABLES[by]):
        casualties, tows = counts.get(row[by], (0, 0))
        counts[row[by]] = casualties + int(row["casualties"]), tows + int(row["tows"])
    return counts
