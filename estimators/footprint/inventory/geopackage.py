"""An inventory as a GeoPackage."""

from pathlib import Path

import shapely

from ecomarpol.common.arrays import blocks
from ecomarpol.estimators.footprint.inventory.results import Inventory
from ecomarpol.estimators.footprint.inventory.tables import tables_of
from ecomarpol.gis_layers.geopackage import write_table


def write_geopackage(inventory: Inventory, path: Path | str) -> None:
    """Write the layer `grid`, of polygons, and a plain table for each kind of total."""
    import pandas
    from pyogrio.errors import DataLayerError, DataSourceError

    grid, bounds = inventory.grid, inventory.grid.bounds()
    Path(path).unlink(missing_ok=True)
    try:
        for block in blocks(len(grid)):
            cells = shapely.box(*(side[block] for side in bounds))
            values = {key: column[block] for key, column in grid.values.items()}
            write_table(Path(path), "grid", values, cells, append=block.start > 0)
        for name, rows in tables_of(inventory).items():
            table = pandas.DataFrame(rows)
            if "imo" in table:
                table["imo"] = table["imo"].astype("Int64")
            write_table(Path(path), name, table)
    except (DataLayerError, DataSourceError) as error:
        raise OSError(str(error)) from error
