"""The casualty counts of Levantis (2010): by zone, by ship type and by cause, never crossed."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import quoted
from ecomarpol.estimators.tables import rows, table

ZONES = {row["zone_id"]: row["name"] for row in table("casualty_zones")}
SHIP_TYPES = {
    "tanker": N_("Tanker"),
    "bulk_carrier": N_("Bulk carrier"),
    "container": N_("Container ship"),
    "general_cargo": N_("General cargo ship"),
    "passenger": N_("Passenger ship"),
    "other": N_("Other ship"),
}
CAUSES = {
    "collision": N_("Collision"),
    "grounding": N_("Grounding"),
    "contact": N_("Contact"),
    "fire_explosion": N_("Fire or explosion"),
    "foundered": N_("Foundering"),
    "hull_machinery": N_("Hull or machinery damage"),
    "miscellaneous": N_("Other cause"),
}
HALF_YEARS = tuple(f"{year}H{half}" for year in range(2006, 2011) for half in (1, 2))[:-1]
WORLD_HALF_YEARS = HALF_YEARS[:-1]
"""The tables of ship types and causes end with 2009."""

_END = r"(\d{4})(?:[ -]?[HΗ]([12]))?"  # a Latin or a Greek letter
_PERIOD = re.compile(rf"{_END}(?:\s*(?:[-–—/:]|\.\.|TO|[ΕΈ]ΩΣ)\s*{_END})?")


@dataclass(frozen=True)
class Counts:
    """One entry for each half-year."""

    casualties: Ints
    tows: Ints
    lengths_years: Floats


def half_years(period: str) -> tuple[str, ...]:
    """Return the half-years of a period such as 2008, 2007-2009 or 2006H2-2010H1."""
    if match := _PERIOD.fullmatch(period.strip().upper()):
        start_year, start_half, end_year, end_half = match.groups()
        if not end_year:
            end_year, end_half = start_year, start_half
        first = f"{start_year}H{start_half or 1}"
        last = f"{end_year}H{end_half or (1 if end_year == '2010' else 2)}"
        if first in HALF_YEARS and last in HALF_YEARS and first <= last:
            return HALF_YEARS[HALF_YEARS.index(first) : HALF_YEARS.index(last) + 1]
    raise InvalidInput(
        _(
            "Must be years or half-years from 2006H1 to 2010H1, the earlier first, such as 2008, "
            "2007-2009 or 2006H2-2010H1; got {given}.",
            given=quoted(period),
        ),
        field="period",
    )


def zone_counts(zone_ids: Sequence[str], period: Sequence[str] = HALF_YEARS) -> Counts:
    """Sum some zones within each half-year."""
    chosen = [HALF_YEARS.index(half_year) for half_year in period]
    cells = np.array([_zone_cells(zone_id) for zone_id in zone_ids])[:, chosen]
    return Counts(cells[..., 0].sum(axis=0), cells[..., 1].sum(axis=0), cells[0, :, 2] / 12)


@cache
def _zone_cells(zone_id: str) -> list[list[int]]:
    if zone_id not in ZONES:
        message = _("Must be one of {names}.", names=", ".join(ZONES))
        raise InvalidInput(message, field="zone_id")
    tabled = sorted(
        rows("casualties_by_zone", zone_id=zone_id), key=lambda r: r["year"] + r["half"]
    )
    return [[int(row[name]) for name in ("casualties", "tows", "months")] for row in tabled]


def world_casualties(by: str, period: Sequence[str] = WORLD_HALF_YEARS) -> Counter[str]:
    """Count the world's casualties by `ship_type` or by `cause`."""
    counts: Counter[str] = Counter()
    for row in table(f"casualties_by_{by}"):
        if f"{row['year']}H{row['half']}" in period:
            counts[row[by]] += int(row["casualties"])
    return counts


def world_shares(by: str) -> dict[str, float]:
    counts = world_casualties(by)
    return {name: count / counts.total() for name, count in counts.items()}


def world_ship_years(ship_type: str, period: Sequence[str] = WORLD_HALF_YEARS) -> float:
    fleet = rows("fleet_by_ship_type", ship_type=ship_type)
    ships = {row["year"]: int(row["ships"]) for row in fleet}
    return sum(ships[half_year[:4]] / 2 for half_year in period)
