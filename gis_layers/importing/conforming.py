"""The standard layers: their empty templates, and any table of places fitted to one."""

import csv
import io
from collections.abc import Sequence

import pandas as pd
import shapely
from geopandas import GeoDataFrame
from pyproj import CRS

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.gis_layers.importing import cells
from ecomarpol.gis_layers.importing.findings import Findings, some
from ecomarpol.gis_layers.importing.geometry import located
from ecomarpol.gis_layers.importing.headings import ColumnMap, SourceColumn, choose_columns
from ecomarpol.gis_layers.importing.long_tables import LONG_FIELDS, is_long, widened
from ecomarpol.gis_layers.importing.positions import POSITION_FIELDS
from ecomarpol.gis_layers.importing.values import ValueReader, row_factors, scaled
from ecomarpol.gis_layers.layers.catalogue import Dataset, Field, Layer
from ecomarpol.gis_layers.layers.store import bundled_layers
from ecomarpol.gis_layers.layers.wording import shown_dataset

NAME = Field(name="name", label=N_("Name"))
_CODES = ("site_code", "site_id", "code", "locode", "sample")
_YEAR = Field(name="year", label=N_("Year, where there is no date"), kind="date")
_SPILL_UNIT = Field(name="unit", label=N_("Unit of the quantity"))


def standard_layers() -> dict[str, tuple[Layer, Dataset]]:
    known = (one for one in bundled_layers().values() if one.layer.origin == "standard")
    return {one.layer.id: (one.layer, one.dataset) for one in known}


def standard_layer(layer_id: str) -> tuple[Layer, Dataset]:
    if layer_id not in (known := standard_layers()):
        message = _(
            "{layer_id} is not a standard layer. Those are: {known}.",
            layer_id=layer_id[:100],
            known=", ".join(known),
        )
        raise InvalidInput(message, field="id")
    return known[layer_id]


def mappable_fields(layer_id: str) -> list[Field]:
    """Return all that a column can supply to a standard layer, besides the position."""
    layer, dataset = standard_layer(layer_id)
    fields = [NAME, *dataset.fields]
    fields += [_YEAR] if dataset.time_field else []
    fields += [_SPILL_UNIT] if "spilled_t" in dataset.columns else []
    return [*fields, *LONG_FIELDS] if layer.role == "measurement" else fields


def check_mapping(mapping: ColumnMap, fields: Sequence[Field]) -> None:
    names = [field.name for field in (*POSITION_FIELDS, *fields)]
    if unknown := [name for name in mapping if name not in names]:
        message = _(
            "The layer has no field {unknown}. It has: {known}.",
            unknown=some(unknown),
            known=", ".join(names),
        )
        raise InvalidInput(message, field="columns")


def conform(
    frame: pd.DataFrame,
    target_layer_id: str,
    mapping: ColumnMap | None = None,
    *,
    findings: Findings | None = None,
    crs: CRS | None = None,
    date_order: str | None = None,
) -> GeoDataFrame:
    """Return the usable rows in WGS 84, with exactly the columns of a standard layer.

    Parameters
    ----------
    frame
        A GeoDataFrame in any system, or a plain table with columns of positions.
    mapping
        The frame's heading for each field, as in `{"name": "SITENAME", "area_km2": "area [m2]"}`.
        Fields that it leaves out are guessed, and None leaves one empty. `longitude` and `latitude`
        place a plain table; `parameter`, `cas`, `value`, `unit`, `qualifier`, `basis` and `matrix`
        describe a table with a row for each substance.
    findings
        Is told what was rejected, repaired and assumed.
    crs
        Overrides the frame's own.
    """
    mapping, findings = mapping or {}, findings or Findings()
    dataset, fields = standard_layer(target_layer_id)[1], mappable_fields(target_layer_id)
    check_mapping(mapping, fields)
    nothing = GeoDataFrame(columns=dataset.columns, geometry=[], crs=4326)
    if not len(frame):
        return nothing
    if not frame.index.is_unique:
        frame = frame.reset_index(drop=True)
    table, shapes = located(frame, mapping, findings, crs)
    columns = choose_columns(fields, list(table.columns), mapping)
    findings.columns |= {
        f.name: columns[f.name].heading if f.name in columns else None for f in fields
    }
    if not len(table):
        return nothing
    reader = ValueReader(table, findings, date_order, findings.columns.get("unit"))
    measured = [field for field in dataset.fields if field.kind == "measurement"]
    gathered = measured if is_long(columns) else []
    if measured and not gathered and not any(field.name in columns for field in measured):
        raise InvalidInput(
            _(
                "No column is headed with a hydrocarbon, nor are there columns of substance and "
                "value. Use the layer’s template, or choose from: {columns}.",
                columns=some(table.columns, 40),
            ),
            field="columns",
        )
    rows = _plain_values(reader, [f for f in (NAME, *dataset.fields) if f not in gathered], columns)
    geometry = pd.Series(shapes, table.index)
    if gathered:
        samples = rows.drop(columns=["note", "source"]).assign(place=shapely.to_wkb(shapes))
        wide = widened(reader, columns, samples, gathered, target_layer_id.partition("-")[0])
        rows = pd.concat([rows.loc[wide.index], wide], axis=1)
    else:
        used = {*findings.columns.values(), *dataset.columns}
        if unused := [heading for heading in table.columns if heading not in used]:
            findings.note(
                _("The layer has no field for these columns: {columns}.", columns=some(unused))
            )
    rows["name"] = names(rows)
    return GeoDataFrame(rows[dataset.columns], geometry=geometry[rows.index].to_numpy(), crs=4326)


def names(rows: pd.DataFrame) -> pd.Series:
    """Give a row without a name its code, or else its number."""
    named = rows["name"]
    for column in (one for one in _CODES if one in rows):
        named = named.where(named.notna(), cells.texts(rows[column]))
    numbers = pd.Series(
        [f"No. {row}" for row in rows.index[named.isna()]], rows.index[named.isna()]
    )
    return named.astype(object).fillna(numbers)


def _plain_values(
    reader: ValueReader, fields: Sequence[Field], columns: dict[str, SourceColumn]
) -> pd.DataFrame:
    values: dict[str, pd.Series] = {}
    quantity = columns.get("spilled_t")
    has_row_units = quantity and not quantity.unit and "unit" in columns
    for field in fields:
        is_by_row = has_row_units and field.name == "spilled_t"
        bare = field.model_copy(update={"unit": None}) if is_by_row else field
        values |= reader.read(bare, columns.get(field.name))
    if has_row_units:
        _apply_row_units(reader, values, reader.table[columns["unit"].heading])
    if "date" in values and "year" in columns:
        years = reader.read(_YEAR, columns["year"])["year"]
        values["date"] = values["date"].where(values["date"].notna(), years)
    return pd.DataFrame(values)


def _apply_row_units(reader: ValueReader, values: dict[str, pd.Series], units: pd.Series) -> None:
    """Sort quantities into tonnes and cubic metres. No density is assumed."""
    given = values["spilled_t"]

    def converted(to_unit: str) -> pd.Series:
        return scaled(given.where(given >= 0), row_factors(units, to_unit))

    values["spilled_t"], is_read = converted("t"), converted("t").notna()
    if "spilled_m3" in values:
        values["spilled_m3"] = values["spilled_m3"].fillna(converted("m3"))
        is_read |= values["spilled_m3"].notna()
    lost = given.index[given.notna() & ~is_read]
    reader.findings.change(
        lost, _("Its quantity is negative or in no known unit, and was left empty.")
    )


def template_csv(layer_id: str) -> bytes:
    """Return a row of headings, with the mark that makes a spreadsheet read it as UTF-8."""
    layer, dataset = standard_layer(layer_id)
    fields = shown_dataset(layer, dataset).fields
    headings = [_("Name"), _("Latitude"), _("Longitude"), *(["WKT"] if layer.has_areas else [])]
    headings += [f"{one.label} ({one.unit})" if one.unit else one.label for one in fields]
    text = io.StringIO()
    csv.writer(text).writerow(headings)
    return text.getvalue().encode("utf-8-sig")
