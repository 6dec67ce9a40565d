"""The administrator's pages: log in, and import, preview and remove layers and currents."""

import json
import math
import re
from collections.abc import Mapping
from datetime import date
from itertools import chain, count
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
import shapely
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _, format_date, format_number, ngettext
from ecomarpol.gis_layers.currents.field import KIND_LABELS, as_datetime
from ecomarpol.gis_layers.geography.port_spelling import plain
from ecomarpol.gis_layers.importing.conforming import NAME, standard_layers
from ecomarpol.gis_layers.importing.drafts import Draft, choosable_fields, read_draft, store_draft
from ecomarpol.gis_layers.importing.findings import Findings, summary_of
from ecomarpol.gis_layers.importing.positions import POSITION_FIELDS
from ecomarpol.gis_layers.layers.catalogue import FLAGS, Field
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.gis_layers.layers.wording import shown_field
from ecomarpol.platform.problems import problem_of
from ecomarpol.platform.web import access
from ecomarpol.platform.web.uploads import (
    COLUMN_PREFIX,
    current_store,
    discard_upload,
    form_options,
    import_upload,
    save_upload,
    uploaded_paths,
)

_NO_COLUMN = "(none)"
_MAX_STEM_CHARACTERS = 45
_ROLES = {
    "other": N_("Other features"),
    "protected_area": N_("Protected areas"),
    "accident": N_("Accidents"),
    "measurement": N_("Measurements"),
    "farm": N_("Farms"),
    "activity": N_("Coastal activities"),
    "reception": N_("Reception facilities"),
    "port_area": N_("Port limits, berths and anchorages"),
}
_MAX_DRAWN = 5000
_STEPS_ACROSS = 2000
_FIRST_ROWS, _FIRST_FIELDS = 8, 12


def admin_page_routes() -> Blueprint:
    routes = Blueprint("admin", __name__, url_prefix="/admin")

    @routes.get("")
    def home() -> str:
        return _layers_page() if access.is_admin() else render_template("admin/log_in.html")

    @routes.post("/login")
    def log_in() -> ResponseReturnValue:
        if access.log_in(request.form.get("secret", "")):
            return _go_home()
        return render_template("admin/log_in.html", error=_("That is not the secret.")), 403

    @routes.post("/logout")
    def log_out() -> ResponseReturnValue:
        access.log_out()
        return _go_home()

    @routes.post("/imports")
    def upload() -> ResponseReturnValue:
        access.require_admin()
        given = request.form.get("target") or request.form.get("id", "").strip().lower()
        layer_id = given or _unused_id(request.files.getlist("file"))
        try:
            LayerStore.check_id(layer_id)
            token = save_upload()
        except InvalidInput as error:
            return _layers_page(errors={one.field: one.message for one in error.errors}), 422
        return redirect(url_for(".preview", token=token, id=layer_id), 303)

    @routes.route("/imports/<token>", methods=["GET", "POST"])
    def preview(token: str) -> ResponseReturnValue:
        access.require_admin()
        return _preview_or_import(token, request.args.get("id", ""))

    @routes.route("/layers/<layer_id>/remove", methods=["GET", "POST"])
    def remove(layer_id: str) -> ResponseReturnValue:
        access.require_admin()
        data = access.visible_layers().named(layer_id)
        if request.method != "POST":
            return render_template("admin/remove.html", data=data)
        access.layer_store().remove(layer_id)
        flash(_("Removed {layer}.", layer=data.layer.title.text))
        return _go_home()

    return routes


def _unused_id(files: list[FileStorage]) -> str:
    """Name a layer after its file, but never so that it replaces another."""
    names = [PurePath(file.filename or "") for file in files] or [PurePath()]
    main = next((name for name in names if name.suffix.lower() == ".shp"), names[0])
    stem = "-".join(re.findall("[a-z0-9]+", plain(main.stem)))[:_MAX_STEM_CHARACTERS]
    try:
        LayerStore.check_id(stem)
    except InvalidInput:
        stem = f"own-{stem or 'layer'}"
    taken = access.visible_layers()
    numbered = (f"{stem}-{number}" for number in count(2))
    return next(one for one in chain([stem], numbered) if one not in taken)


def _go_home() -> ResponseReturnValue:
    return redirect(url_for("admin.home"), 303)


def _layers_page(errors: Mapping[str, str] | None = None) -> str:
    layers = [one for one in access.visible_layers().values() if one.layer.origin != "bundled"]
    return render_template(
        "admin/layers.html", layers=layers, standard=standard_layers(), errors=errors or {}
    )


def _preview_or_import(token: str, layer_id: str) -> ResponseReturnValue:
    paths, action = uploaded_paths(token), request.form.get("action")
    if action == "cancel":
        discard_upload(token)
        return _go_home()
    LayerStore.check_id(layer_id)
    findings, draft, error = Findings(), None, None
    try:
        draft = read_draft(paths, form_options(_choices(request.form), layer_id), findings)
    except InvalidInput as refusal:
        error = refusal
    if draft and action == "import":
        store_draft(access.layer_store(), draft)
        discard_upload(token)
        done = ngettext(
            "Imported {n:,} feature into {id}.",
            "Imported {n:,} features into {id}.",
            len(draft.rows),
            id=layer_id,
        )
        flash(done, layer_id)
        return _go_home()
    return render_template(
        "admin/preview.html",
        file_names=[path.name for path in paths],
        error=error,
        **_shown(layer_id, draft, findings),
    )


def _choices(form: Mapping[str, str]) -> dict[str, str]:
    """Drop the columns that are left to the guess. The library takes an empty one for none."""
    return {
        name: "" if name.startswith(COLUMN_PREFIX) and value == _NO_COLUMN else value
        for name, value in form.items()
        if value
    }


def _shown(layer_id: str, draft: Draft | None, findings: Findings) -> dict[str, Any]:
    has_position_columns = "longitude" in findings.columns
    fields = [*(POSITION_FIELDS if has_position_columns else ()), *choosable_fields(layer_id)]
    return {
        "layer_id": layer_id,
        "old": access.visible_layers().get(layer_id),
        "is_standard": layer_id in standard_layers(),
        "summary": summary_of(layer_id, len(draft.rows) if draft else 0, findings),
        "fields": [shown_field(field) for field in fields],
        "no_column": _NO_COLUMN,
        "roles": {role: _(label) for role, label in _ROLES.items()},
        "outlines": draft and _outlines(draft),
        "first_rows": draft and _first_rows(draft),
    }


def _outlines(draft: Draft) -> dict[str, Any]:
    """Return evenly chosen features, and the outermost, since a stray position shows there."""
    shapes = draft.rows.geometry.to_numpy()
    boxes = shapely.bounds(shapes)
    evenly = np.arange(0, len(shapes), math.ceil(len(shapes) / _MAX_DRAWN))
    chosen = np.unique(np.r_[evenly, boxes.argmin(axis=0), boxes.argmax(axis=0)])
    west, south, east, north = bounds = draft.rows.total_bounds.tolist()
    simple = shapely.simplify(shapes[chosen], max(east - west, north - south) / _STEPS_ACROSS)
    rounded = shapely.transform(simple, lambda lon_lat: lon_lat.round(5))
    return {
        "bounds": bounds,
        "geometries": [json.loads(one) for one in shapely.to_geojson(rounded)],
    }


def _first_rows(draft: Draft) -> list[list[str]]:
    """Return a row of headings, then the first rows as they will be stored."""
    head = draft.rows.head(_FIRST_ROWS)
    is_standard = draft.options.id in standard_layers()
    fields = [shown_field(NAME), *(map(shown_field, draft.fields) if is_standard else draft.fields)]
    filled = [field for field in fields if head[field.columns].notna().any(axis=None)]
    shown = filled[:_FIRST_FIELDS]
    table = [
        [_("Row"), *(f"{f.label} ({f.unit})" if f.unit else f.label for f in shown), _("Position")]
    ]
    for number, row in head.iterrows():
        place = row["geometry"].representative_point()
        position = _("{lat:.5f}, {lon:.5f}", lat=place.y, lon=place.x)
        table.append([str(number), *(_cell(row, field) for field in shown), position])
    return table


def _cell(row: pd.Series, field: Field) -> str:
    values = (value for value in row[field.columns] if not pd.isna(value))
    return " ".join(_written(value, field) for value in values)


def _written(value: object, field: Field) -> str:
    if isinstance(value, float):
        return format_number(value, ".10g")
    if field.kind == "date" and len(str(value)) == len("2020-12-31"):
        return format_date(date.fromisoformat(str(value)))
    return _(str(value)) if field.kind == "measurement" and value in FLAGS else str(value)


def admin_currents_routes() -> Blueprint:
    routes = Blueprint("admin_currents", __name__, url_prefix="/admin/currents")

    @routes.get("")
    def home() -> ResponseReturnValue:
        return _currents_page({}) if access.is_admin() else _go_home()

    @routes.post("")
    def upload() -> ResponseReturnValue:
        access.require_admin()
        try:
            field = import_upload()
        except InvalidInput as error:
            error.default_field("file")
            return _currents_page({one.field: one.message for one in error.errors}), problem_of(
                error
            ).status
        return redirect(url_for(".home", imported=field.id), 303)

    @routes.route("/<field_id>/remove", methods=["GET", "POST"])
    def remove(field_id: str) -> ResponseReturnValue:
        access.require_admin()
        fields = current_store().view()
        if field_id not in fields and field_id not in fields.left_out:
            abort(404)
        if request.method != "POST":
            title = fields[field_id].title if field_id in fields else field_id
            return render_template("admin/remove_currents.html", title=title)
        current_store().remove(field_id)
        return redirect(url_for(".home", removed=1), 303)

    return routes


def _currents_page(errors: dict[str, str]) -> str:
    fields = current_store().view()
    return render_template(
        "admin/currents.html",
        fields=fields,
        imported=fields.get(request.args.get("imported", "")),
        kinds={kind: _(label) for kind, label in KIND_LABELS.items()},
        as_datetime=as_datetime,
        errors=errors,
    )
