"""An inventory's totals and notes as plain tables, for the files that hold them beside the grid."""

from typing import Any

from ecomarpol.estimators.footprint.inventory.model import Inventory

Rows = list[dict[str, Any]]
TOTALS = ("by_ship_type", "by_month", "by_port", "by_protected_area", "by_basis")


def tables_of(inventory: Inventory) -> dict[str, Rows]:
    """Return the tables that have rows, by name."""
    estimate, result = inventory.estimate, inventory.result
    about = result.model_dump(
        include={"format_version", "version", "register_name", "first_utc", "last_utc"}
        | {"positions", "vessels", "cells"}
    )
    tables: dict[str, Rows] = {
        "totals": [
            {
                "key": one.key,
                "label": one.label,
                "unit": one.unit,
                "total": result.totals[one.key],
                "guessed_share": result.guessed_share[one.key],
            }
            for one in result.measures
        ],
        **{name: [_flat(row) for row in getattr(result, name)] for name in TOTALS},
        "vessels": [_flat(vessel) for vessel in inventory.vessels],
        "left_out": [_flat(group) for group in result.left_out],
        "left_out_vessels": [_flat(vessel) for vessel in result.left_out_vessels],
        "files": [_flat(file) for file in result.files],
        "dropped": [{"reason": key, "count": count} for key, count in result.dropped.items()],
        "assumptions": [_flat(one) | {"value": str(one.value)} for one in estimate.assumptions],
        "warnings": [{"warning": warning} for warning in estimate.warnings],
        "about": [about | result.options.model_dump()],
    }
    return {name: rows for name, rows in tables.items() if rows}


def _flat(model: Any) -> dict[str, Any]:
    cells = dict(model)
    totals = cells.pop("totals", {})
    texts = {name: "\n".join(cell) for name, cell in cells.items() if isinstance(cell, list)}
    return cells | texts | totals
