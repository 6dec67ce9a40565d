"""Emission control areas and MARPOL special areas."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from typing import Literal

import shapely
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Mask
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.geodesy import as_positions
from ecomarpol.gis_layers.geography.shapes import Region

AreaKind = Literal["eca", "special_area"]
RULES = ("sox", "nox", "annex_i", "annex_ii", "annex_iv", "annex_v")


@dataclass(frozen=True, eq=False)
class RegulatedArea:
    kind: AreaKind
    key: str
    name: str
    is_approximate: bool
    """The outline is computed from the coast, not drawn through the legal coordinates."""
    in_effect_from: Mapping[str, date]
    """By rule, one of `RULES`. A rule that is absent does not apply."""
    limits: shapely.Geometry
    """Closed over land, so that a berth behind the mapped coastline is still inside."""

    @property
    def id(self) -> str:
        return f"{self.kind}:{self.key}"

    @cached_property
    def _region(self) -> Region:
        return Region(self.limits)

    def contains(self, lon: ArrayLike, lat: ArrayLike) -> Mask:
        return self._region.contains_track(*as_positions(lon, lat))


@cache
def regulated_areas() -> tuple[RegulatedArea, ...]:
    dates = (f"{rule}_from" for rule in RULES)
    columns = bundled_columns("area_limits", "kind", "key", "name", "is_approximate", *dates)
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return tuple(
        RegulatedArea(
            kind=row["kind"],
            key=row["key"],
            name=row["name"],
            is_approximate=bool(row["is_approximate"]),
            in_effect_from={
                rule: date.fromisoformat(since)
                for rule in RULES
                if isinstance(since := row[f"{rule}_from"], str)
            },
            limits=row["geometry"],
        )
        for row in rows
    )


def areas_containing(lon: ArrayLike, lat: ArrayLike) -> dict[str, Mask]:
    """Tell, for each regulated area by id (such as `eca:baltic`), which points lie in it."""
    lon, lat = as_positions(lon, lat)
    return {area.id: area.contains(lon, lat) for area in regulated_areas()}
