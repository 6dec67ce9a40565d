"""A service's pages, gathered into one table, cut to the area and fitted to its layer."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame, GeoSeries
from pyproj.exceptions import CRSError

from ecomarpol.common.language import N_, _, listed
from ecomarpol.gis_layers.connectors.area import Area
from ecomarpol.gis_layers.connectors.sources import FieldMap, Source
from ecomarpol.gis_layers.connectors.transport import SourceFailed
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.conforming import conform, mappable_fields
from ecomarpol.gis_layers.importing.findings import Findings, some

_NO_FLAGS = N_("The service sent no quality flags, so a value may be a limit of detection.")


@dataclass(frozen=True)
class Page:
    rows: GeoDataFrame
    total: int | None = None
    """Of all pages, if the service says."""
    is_last: bool = False


def gather(pages: Iterable[Page], on_rows: Callable[[int, int | None], None]) -> GeoDataFrame:
    """Read pages until all rows have come. Part of an answer is never taken for the whole."""
    frames: list[GeoDataFrame] = []
    count, total = 0, None
    for page in pages:
        total = total if page.total is None or (total and page.rows.empty) else page.total
        if frames and len(page.rows) and page.rows.equals(frames[-1]):
            raise SourceFailed(_("The service sends the same page again: it ignores paging."))
        count += len(page.rows)
        on_rows(count, total)
        if len(page.rows):
            frames.append(page.rows)
        if page.is_last or not len(page.rows) or (total and count >= total):
            break
    if total and count < total:
        raise SourceFailed(
            _("The service announced {total:,} rows but sent {count:,}.", total=total, count=count)
        )
    return pd.concat(frames, ignore_index=True) if frames else no_rows()


def no_rows() -> GeoDataFrame:
    return GeoDataFrame(geometry=[], crs=4326)


def count_in(answer: dict[str, Any], *names: str) -> int | None:
    """GeoServer may say "unknown", or -1."""
    counts = (str(answer.get(name)) for name in names)
    return next((int(count) for count in counts if count.isdecimal()), None)


def feature_rows(answer: dict[str, Any], source: Source) -> GeoDataFrame:
    """Read a GeoJSON collection, in whichever CRS it says that it is."""
    try:
        features = answer["features"]
        table = pd.DataFrame([{**(one.get("properties") or {})} for one in features], dtype=object)
        table = table.drop(columns="geometry", errors="ignore")
        if "id" not in table:
            table["id"] = pd.Series([one.get("id") for one in features], dtype=object)
        texts = np.array([json.dumps(one.get("geometry")) for one in features], dtype=object)
        crs = ((answer.get("crs") or {}).get("properties") or {}).get("name") or 4326
    except (AttributeError, KeyError, TypeError):
        raise SourceFailed(_("The service's answer is not a GeoJSON feature collection.")) from None
    shapes = shapely.force_2d(shapely.from_geojson(texts, on_invalid="ignore"))
    if source.has_latitude_first:
        shapes = swapped(shapes)
    try:
        return GeoDataFrame(table, geometry=GeoSeries(shapes, crs=crs).to_crs(4326))
    except CRSError:
        raise SourceFailed(
            _("The service answers in an unknown CRS, {crs}.", crs=str(crs)[:80])
        ) from None


def point_rows(table: pd.DataFrame, source: Source) -> GeoDataFrame:
    """Place a table's rows by their longitude and latitude columns."""
    if table.columns.empty:
        return no_rows()
    columns = {str(name).lower(): name for name in table}
    wanted = (source.longitude.lower(), source.latitude.lower())
    if not columns.keys() >= set(wanted):
        found = ", ".join(map(str, table))[:300]
        raise SourceFailed(
            _(
                "The answer lacks the columns {wanted}. It has: {found}",
                wanted=listed(wanted),
                found=found,
            )
        )
    lon, lat = (pd.to_numeric(table[columns[name]], errors="coerce") for name in wanted)
    points = np.where(np.isfinite(lon) & np.isfinite(lat), shapely.points(lon, lat), None)
    return GeoDataFrame(table, geometry=points, crs=4326)


def swapped(shapes: Any) -> Any:
    return shapely.transform(shapes, lambda xy: xy[:, ::-1])


def fitted(rows: GeoDataFrame, source: Source, area: Area, findings: Findings) -> GeoDataFrame:
    """Return the rows that touch the area, whole, with the columns of the source's layer."""
    rows = _within(rows, source, area, findings)
    if rows.empty:
        return rows
    found = {
        name: column
        for name, field in source.fields.items()
        if (column := _column(rows, field, source.missing)) is not None
    }
    if absent := [name for name in source.fields if name not in found]:
        message = _(
            "No column was found for {fields}. The service's columns are: {columns}.",
            fields=some(absent),
            columns=some(rows.columns.drop("geometry"), 40),
        )
        lacks_substance = "value" in found and found.keys().isdisjoint({"parameter", "cas"})
        if not found or lacks_substance or {source.key, "value", "unit"} & set(absent):
            raise SourceFailed(message)
        findings.note(message)
    if "value" in found and "qualifier" not in found:
        found["note"] = pd.Series(_NO_FLAGS, rows.index)
    # Nothing is guessed, so that no column is published unless the field map names it.
    mapping: dict[str, str | None] = {field.name: None for field in mappable_fields(source.layer)}
    for name in found:
        unit = source.fields[name].unit if name in source.fields else None
        mapping[name] = f"{name} [{unit}]" if unit else name
    table = GeoDataFrame(found, geometry=rows.geometry)
    table.attrs[cells.DECIMAL_MARK] = "."
    frame = conform(table, source.layer, mapping, findings=findings)
    if source.key:
        is_repeat = pd.DataFrame(frame.to_wkb()).duplicated()
        findings.reject(frame.index[is_repeat], _("It repeats another row."))
        frame = frame[~is_repeat]
    return frame


def _within(rows: GeoDataFrame, source: Source, area: Area, findings: Findings) -> GeoDataFrame:
    shapes, box = rows.geometry.to_numpy(), shapely.box(*area)
    is_unplaced = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    if len(rows) and is_unplaced.all():
        raise SourceFailed(_("None of the service's rows has a position that can be read."))
    findings.reject(rows.index[is_unplaced], _("It has no position, or none that can be read."))
    shapely.prepare(box)
    is_inside = shapely.intersects(box, shapes)
    was_cut = source.protocol in ("wfs", "arcgis", "ogc-features") and not source.cql_filter
    if was_cut and not is_inside.any() and shapely.intersects(box, swapped(shapes)).any():
        raise SourceFailed(
            _(
                "The service seems to send latitude and longitude the other way round. If so, set"
                " has_latitude_first = {value}.",
                value=str(not source.has_latitude_first).lower(),
            )
        )
    return rows[is_inside]


def _column(rows: GeoDataFrame, field: FieldMap, missing: tuple[str, ...]) -> pd.Series | None:
    headings = {str(heading).lower(): heading for heading in rows.columns.drop("geometry")}
    sent = [headings[name.lower()] for name in field.columns if name.lower() in headings]

    def read(text: str) -> str | None:
        if field.pattern:
            text = part[0] if (part := field.pattern.search(text)) else ""
        return None if text in ("", *missing) else field.values.get(text, text)

    column = None
    for heading in sent:
        flat = rows[heading].map(lambda one: str(one) if isinstance(one, list | dict) else one)
        texts = cells.by_distinct(flat, lambda distinct: list(map(read, distinct)))
        column = texts if column is None else column.where(column.notna(), texts)
    return column
