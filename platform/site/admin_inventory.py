"""The administrator's pages for inventories: start one, follow it, read it, delete it."""

from math import cos, log2, radians
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ecomarpol.common.language import N_, _, format_number
from ecomarpol.estimators.footprint.inventory.model import MEASURES, InventoryOptions
from ecomarpol.platform.reports.wording import minute_text
from ecomarpol.platform.store.inventories import (
    USUAL_LOAD,
    InventoryOutcome,
    InventoryRequest,
    InventoryStore,
)
from ecomarpol.platform.web import access, current_settings

_CELL_SIZES = {
    0.002: N_("{size}°, about 200 m: berths"),
    0.005: N_("{size}°, about 500 m: a port"),
    0.01: N_("{size}°, about 1 km: a gulf"),
    0.05: N_("{size}°, about 5 km: a sea"),
    0.1: N_("{size}°, about 10 km"),
    0.25: N_("{size}°, about 25 km: an ocean"),
}
_USUAL_CELL_DEG = 0.01


def admin_inventory_routes() -> Blueprint:
    routes = Blueprint("admin_inventory", __name__, url_prefix="/admin/inventory")

    @routes.before_request
    def ask_to_log_in() -> ResponseReturnValue | None:
        if request.method == "GET" and not access.is_admin():
            return redirect(url_for("admin.home"), 303)
        access.require_admin()
        return None

    @routes.context_processor
    def shared() -> dict[str, Any]:
        loads = [(one.key, one.label) for one in MEASURES]
        return {"loads": loads, "usual_load": USUAL_LOAD, "name_of": _name, "minute": minute_text}

    @routes.get("")
    def home() -> str:
        listed = _runs().listed()
        return render_template(
            "admin/inventory.html",
            runs=listed,
            running=next((run for run, _asked, state in listed if state.is_unfinished), None),
            sizes=[(str(n), _(text, size=format_number(n))) for n, text in _CELL_SIZES.items()],
            usual_size=str(_USUAL_CELL_DEG),
            options=InventoryOptions.model_fields,
            settings=current_settings(),
        )

    @routes.get("/<run_id>")
    def one(run_id: str) -> str:
        run = _runs().run(run_id)
        asked, state = run.request, run.current_state()
        outcome = run.outcome if state.status == "done" else None
        data = access.visible_layers().get((outcome and outcome.layer) or "")
        return render_template(
            "admin/inventory_run.html",
            run=run,
            order=asked,
            state=state,
            outcome=outcome,
            layer=data and data.layer,
            camera=outcome and _camera(outcome),
        )

    @routes.route("/<run_id>/remove", methods=["GET", "POST"])
    def remove(run_id: str) -> ResponseReturnValue:
        run = _runs().run(run_id)
        if request.method != "POST":
            shown = {"run": run, "order": run.request, "state": run.current_state()}
            return render_template("admin/remove_inventory.html", **shown)
        run.delete()
        return redirect(url_for(".home", removed=1), 303)

    return routes


def _runs() -> InventoryStore:
    return InventoryStore(current_settings().data_dir)


def _name(asked: InventoryRequest) -> str:
    more = len(asked.files) - 1
    return asked.place or asked.files[0] + f" (+{more})" * bool(more)


def _camera(outcome: InventoryOutcome) -> str | None:
    """Return the map's zoom and centre at which the grid spans about 700 pixels."""
    if not outcome.bounds:
        return None
    west, south, east, north = outcome.bounds
    lat, lon = (south + north) / 2, (west + east) / 2
    span_deg = max(east - west, (north - south) / cos(radians(lat)))
    return f"{min(log2(700 / 512 * 360 / span_deg), 12):.1f}/{lat:.4f}/{lon:.4f}"
