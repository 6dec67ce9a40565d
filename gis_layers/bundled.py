"""Access to the data that ships with the package. scripts/build_geodata.py makes it."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import shapely

from ecomarpol.gis_layers.geopackage import geopackage_wkb, open_read_only

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

DATA_DIR = Path(__file__).parent / "data"


@cache
def bundled_frame(name: str) -> "GeoDataFrame":
    """Return a bundled GeoPackage. The frame is shared: do not change it."""
    import geopandas  # takes half a second, which reading a log should not pay

    return geopandas.read_file(DATA_DIR / f"{name}.gpkg")


def bundled_columns(name: str, *columns: str) -> dict[str, Any]:
    """Return some columns and `geometry` without geopandas, which would double a voyage's time."""
    with open_read_only(DATA_DIR / f"{name}.gpkg") as file:
        wanted = ", ".join(["geom", *columns])
        query = f"select {wanted} from {name} order by fid"  # untranslated
        blobs, *values = zip(*file.execute(query), strict=True)
    wkb = list(map(geopackage_wkb, blobs))
    return dict(zip(columns, values, strict=True)) | {"geometry": shapely.from_wkb(wkb)}
