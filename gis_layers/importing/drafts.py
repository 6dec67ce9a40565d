"""An import in two steps: read files into a draft that can be looked at, then store it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from geopandas import GeoDataFrame

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, ngettext
from ecomarpol.gis_layers.harbours.own_areas import given_areas
from ecomarpol.gis_layers.importing.conforming import conform, mappable_fields, standard_layers
from ecomarpol.gis_layers.importing.files import read_files
from ecomarpol.gis_layers.importing.findings import Findings, some
from ecomarpol.gis_layers.importing.geometry import crs_of_code
from ecomarpol.gis_layers.importing.options import ImportOptions
from ecomarpol.gis_layers.importing.own_layers import OWN_FIELDS, own_rows
from ecomarpol.gis_layers.importing.storing import (
    own_style,
    short_credit,
    stays_private,
    store_standard,
)
from ecomarpol.gis_layers.layers.catalogue import OWN_GROUP, Dataset, Field, Layer, Title
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.gis_layers.layers.wording import IMPORTED_FROM, IMPORTED_ON, NOT_STATED


@dataclass(frozen=True)
class Draft:
    options: ImportOptions
    file_name: str
    rows: GeoDataFrame
    fields: Sequence[Field]
    findings: Findings


def choosable_fields(layer_id: str) -> Sequence[Field]:
    return mappable_fields(layer_id) if layer_id in standard_layers() else OWN_FIELDS


def read_draft(
    paths: Sequence[Path], options: ImportOptions, findings: Findings | None = None
) -> Draft:
    """Read and check files. Even when they are refused, `findings` holds what was learnt."""
    LayerStore.check_id(options.id)
    findings, crs = findings or Findings(), crs_of_code(options.crs) if options.crs else None
    frame = read_files(paths, options, findings)
    is_shape = frame.dtypes == "geometry"
    findings.headings = list(frame.columns[~is_shape])
    fields: Sequence[Field]
    if standard := standard_layers().get(options.id):
        fields, order = standard[1].fields, options.date_order
        rows = conform(
            frame, options.id, options.columns, findings=findings, crs=crs, date_order=order
        )
    else:
        rows, fields = own_rows(frame, options, findings, crs)
    if rows.empty:
        reasons = [
            ngettext(
                "{why} (Row {rows}.)",
                "{why} (Rows {rows}.)",
                len(which),
                why=why,
                rows=some(which, 5),
            )
            for why, which in findings.rejected.items()
        ]
        message = " ".join([_("No row can be used."), *(reasons or findings.notes)])
        raise InvalidInput(message, field="file")
    if "port_area" in (options.role, standard and standard[0].role):
        unknown = {area.word for area in given_areas(rows, fields) if area.kind is None}
        if unknown:
            findings.note(
                _(
                    "These kinds are not limits, berth or anchorage, so their rows will not be "
                    "used: {kinds}.",
                    kinds=some(sorted(unknown)),
                )
            )
    main = next((path for path in paths if path.suffix.lower() == ".shp"), paths[0])
    return Draft(options, main.name.encode(errors="replace").decode(), rows, fields, findings)


def store_draft(store: LayerStore, draft: Draft) -> None:
    options = draft.options
    source = options.source or IMPORTED_FROM.format(file=draft.file_name)
    licence = options.licence or NOT_STATED
    when = options.date or IMPORTED_ON.format(day=date.today())
    is_private = stays_private(store, options.id, options.private)
    if options.id in standard_layers():
        store_standard(
            store,
            options.id,
            draft.rows,
            source=source,
            licence=licence,
            date=when,
            is_private=is_private,
        )
        return
    old = store.view(with_private=True).get(options.id)
    usual = old.layer.title if old else Title(en=options.id, el=options.id)
    english = options.title or usual.en
    title = Title(en=english, el=options.title_el or (usual.el if english == usual.en else english))
    layer = Layer(
        id=options.id,
        title=title,
        group=OWN_GROUP,
        dataset=options.id,
        role=options.role or (old.layer.role if old else "other"),
        is_private=is_private,
        style=own_style(options.id, draft.rows),
    )
    dataset = Dataset(
        title=title,
        source=source,
        licence=licence,
        date=when,
        credit=short_credit(options.source or english),
        time_field="date" if "date" in draft.rows else None,
        fields=tuple(draft.fields),
    )
    store.put(layer, dataset, draft.rows)
