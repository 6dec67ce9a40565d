"""Cut scripts/geodata/sources/natural_earth_islands.csv: each name with a point on its island.

Usage: python scripts/cut_island_names.py FOLDER

FOLDER holds Natural Earth's ne_10m_geography_regions_polys and _points, as conda-forge's
cartopy_offlinedata 0.25.0 does in share/cartopy/shapefiles/natural_earth/physical.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import shapely

from ecomarpol.gis_layers.bundled import bundled_frame
from ecomarpol.gis_layers.geography.land import land_index
from ecomarpol.gis_layers.geography.shores import NONE
from geodata.files import SOURCES_DIR
from geodata.shores import land_masses, masses_at

LEAST_OVERLAP = 0.6  # the outlines are drawn loosely, for labels
LARGEST_BY_POINT_KM2 = 5000
GROUP = re.compile(r"\b(Is\.|Islands|Atoll|Îles|Islas)")


def _islands(folder: Path, kind: str) -> geopandas.GeoDataFrame:
    frame = geopandas.read_file(folder / f"ne_10m_geography_regions_{kind}.shp")
    frame.columns = frame.columns.str.lower()
    is_one = [not GROUP.search(f"{row.name} {row.name_en}") for row in frame.itertuples()]
    return frame[(frame["featurecla"].str.lower() == "island") & np.array(is_one)]


def _tidy(name: str) -> str:
    name = " ".join((name.title() if name.isupper() else name).split())
    return re.sub(r" I\.$", " Island", name[0].upper() + name[1:])


def _matched(folder: Path) -> Iterator[tuple[str, str, float, float]]:
    tree, (mass, area_km2) = land_index(), land_masses()
    area = shapely.area(tree.geometries)
    whole = np.bincount(mass, area)
    found: dict[Any, Any] = {}
    for row in _islands(folder, "polys").itertuples():
        outline = shapely.make_valid(row.geometry)
        if len(near := tree.query(outline, "intersects")):
            parts = shapely.area(shapely.intersection(tree.geometries[near], outline))
            inside = np.bincount(mass[near], parts)
            if inside.max() >= LEAST_OVERLAP * max(whole[inside.argmax()], inside.sum()):
                found.setdefault(inside.argmax(), row)
    points = _islands(folder, "points")
    on = masses_at(shapely.get_coordinates(points.geometry), mass, area_km2)
    for one, row in zip(on, points.itertuples(), strict=True):
        if one != NONE and area_km2[one] <= LARGEST_BY_POINT_KM2:
            found.setdefault(one, row)
    for one, row in found.items():
        point = tree.geometries[np.where(mass == one, area, 0).argmax()].point_on_surface()
        # Their NAME_EN is not used: it has slips, such as a person's name for Utupua.
        yield _tidy(row.name), _tidy(row.name_el), round(point.y, 4), round(point.x, 4)


if __name__ == "__main__":
    table = pd.DataFrame(_matched(Path(sys.argv[1])), columns=["name_en", "name_el", "lat", "lon"])
    # One name on two islands close together is a slip in one of them.
    roughly = table.assign(lon=table["lon"].round(-1))
    table = table[~roughly.duplicated(["name_en", "lon"], keep=False)]
    # Names in capitals have no accents, which the country of the same name has.
    accented = bundled_frame("countries").groupby("name")["name_el"].first()
    table["name_el"] = table["name_en"].map(accented).fillna(table["name_el"])
    table.sort_values("name_en").to_csv(SOURCES_DIR / "natural_earth_islands.csv", index=False)
