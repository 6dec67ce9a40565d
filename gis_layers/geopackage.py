"""Writing GeoPackages, and reading them with SQLite alone."""

import sqlite3
from collections.abc import Collection, Mapping
from contextlib import closing
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import shapely

_HEADER_BYTES = (8, 40, 56, 56, 72, 8, 8, 8)  # by the kind of envelope: OGC 12-128, clause 2.1.3
_GDAL_UTC = 100


def write_table(
    file: Path | BytesIO,
    name: str,
    columns: Mapping[str, Any],
    shapes: Any = None,
    *,
    append: bool = False,
    geometry_type: str | None = None,
    in_utc: Collection[str] = (),
    metadata: Mapping[str, str] | None = None,
    **layer_options: str,
) -> None:
    """Add a table to a GeoPackage 1.3, which is made if need be. With `shapes`, it is a layer.

    Parameters
    ----------
    columns
        Arrays, masked arrays or pandas series, by name. A data frame will do.
    shapes
        One for each row, in WGS 84.
    geometry_type
        By default, the one that all the shapes share. For a multiple type, single ones are wrapped.
    in_utc
        The arrays of times that are in UTC. A series tells that itself.
    layer_options
        GDAL's, such as SPATIAL_INDEX.
    """
    import pyogrio.raw  # brings pandas, which takes half a second

    fields = {key: _masked(column) for key, column in columns.items()}
    zoned = [key for key in fields if key in in_utc or getattr(columns[key].dtype, "tz", None)]
    is_layer = shapes is not None
    pyogrio.raw.write(
        file,
        geometry=shapely.to_wkb(np.asarray(shapes), output_dimension=2) if is_layer else None,
        field_data=[np.ma.getdata(values) for values in fields.values()],
        field_mask=[np.ma.getmaskarray(values) for values in fields.values()],
        fields=list(fields),
        gdal_tz_offsets={key: np.full(len(fields[key]), _GDAL_UTC) for key in zoned},
        layer=name,
        driver="GPKG",
        geometry_type=(geometry_type or _shared_type(np.asarray(shapes))) if is_layer else None,
        crs="EPSG:4326" if is_layer else None,
        promote_to_multi=(geometry_type or "").startswith("Multi"),  # untranslated
        append=append,
        layer_metadata=metadata,
        dataset_options={"VERSION": "1.3"},
        layer_options=layer_options,
    )


def _masked(column: Any) -> Any:
    if isinstance(column, np.ndarray):  # GDAL would make NumPy's width of text a limit
        return column.astype(object) if column.dtype.kind == "U" else column
    if hasattr(column.dtype, "numpy_dtype"):  # numbers or booleans with gaps
        return np.ma.array(
            column.to_numpy(column.dtype.numpy_dtype, na_value=0), mask=column.isna()
        )
    values = column.dt.tz_convert(None) if getattr(column.dtype, "tz", None) else column
    return np.ma.array(np.asarray(values), mask=column.isna())


def _shared_type(shapes: Any) -> str:
    known = shapes[~shapely.is_missing(shapes)]
    is_shared = len(np.unique(shapely.get_type_id(known))) == 1
    return str(known[0].geom_type) if is_shared else "Unknown"  # untranslated


def open_read_only(path: Path) -> closing[sqlite3.Connection]:
    """Open a file that nothing changes, so without locks or a journal."""
    return closing(sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True))


def geopackage_wkb(blob: object) -> bytes | None:
    """Return the WKB in a GeoPackage's cell of geometry; None if it holds none."""
    if not isinstance(blob, bytes) or len(blob) < 8 or not blob.startswith(b"GP"):
        return None
    return blob[_HEADER_BYTES[blob[3] >> 1 & 7] :]
