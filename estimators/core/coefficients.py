"""The catalogue of defaults, and users' values in their place.

A row of tables/coefficients/ describes one default, or a family of them told apart by the
dotted parts in its `by` column, as in `aux_kw.berth`. `set_by` tells an input field from a
key of `coefficients`, and is empty for a fixed rule. `kind` is that of an `Assumption`.
"""

from collections.abc import Mapping
from functools import cache
from itertools import product
from typing import Annotated

from pydantic import BeforeValidator

from ecomarpol.common.errors import FieldError, InvalidFields
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import folded, number_text, read_number, suggestion
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.tables import Row, rows, table

MAX_OVERRIDES = 500
UNCATALOGUED = dict.fromkeys(table("coefficients")[0], "") | {
    "kind": "source",
    "status": "unconfirmed",
}
# Families whose cases each have a status: the table, its rows, and the columns that name a case.
_TABLED: dict[str, tuple[str, dict[str, str], tuple[str, ...]]] = {
    "volume_l_day": ("per_person", {"quantity": "volume"}, ("stream", "ship_group")),
    "nitrogen_g_day": ("per_person", {"quantity": "nitrogen"}, ("stream", "ship_group")),
    "phosphorus_g_day": ("per_person", {"quantity": "phosphorus"}, ("stream", "ship_group")),
    "leaching_ug_cm2_day": ("biocide_leaching", {}, ("substance", "paint_area")),
    "sulphur_limit": ("sulphur_limits", {}, ("area", "valid_from")),
    "nox_eca": ("nox_ecas", {}, ("area",)),
}
_WORDS = {
    "main": N_("main engine"),
    "aux": N_("auxiliary engines"),
    "berth": N_("at berth"),
    "anchor": N_("at anchor"),
    "manoeuvring": N_("when manoeuvring"),
    "sea": N_("at sea"),
    "residual": N_("residual fuel"),
    "distillate": N_("distillate fuel"),
    "lng": "LNG",
    "METHANOL": N_("methanol"),
    "dcoit": "DCOIT",
    "tier_0": N_("before Tier I"),
    "tier_1": N_("Tier I"),
    "tier_2": N_("Tier II"),
    "tier_3": N_("Tier III"),
}


@cache
def default_rows() -> dict[str, Row]:
    """Return the rows by name, with one for each air pollutant that has factors of its own."""
    own = (
        {
            **UNCATALOGUED,
            "name": f"{row['name']}_g_kg",
            "by": "residual|distillate|lng|methanol",
            "set_by": "coefficients",
            "label": row["label"],
            "unit": "g/kg",
            "min": "0",
            "max": "1000",
            "status": row["status"] or "unconfirmed",
            "source": row["source"],
        }
        for row in table("air_pollutants")
        if row["source"]
    )
    return {row["name"]: row for row in (*own, *table("coefficients"))}


@cache
def describe(name: str) -> Row:
    """Return the catalogue's row for a default."""
    return default_rows()[name.partition(".")[0]]


def status_exceptions(name: str) -> dict[str, list[str]]:
    """Return a family's members that have the other status, and in which cases if not all."""
    if name not in _TABLED:
        return {}
    table_name, cells, (member, *qualifiers) = _TABLED[name]
    cases = rows(table_name, **cells)
    others = [row for row in cases if row["status"] != describe(name)["status"]]
    mixed = {row[member] for row in cases if row not in others}
    found: dict[str, list[str]] = {row[member]: [] for row in others}
    for row in others:
        found[row[member]] += [row[column] for column in qualifiers if row[member] in mixed]
    return found


def words_of(name: str) -> list[str]:
    """Return, in English, what fills the gaps in a default's label."""
    return [_WORDS.get(part, part.replace("_", " ")) for part in name.split(".")[1:]]


def label_of(name: str) -> str:
    label, words = _(describe(name)["label"]), [_(word) for word in words_of(name)]
    return label.format(*words) if "{" in label else ", ".join([label, *words])


@cache
def coefficient_names() -> tuple[str, ...]:
    """Return every name that `coefficients` accepts."""
    return tuple(
        ".".join([row["name"], *parts])
        for row in default_rows().values()
        if row["set_by"] == "coefficients"
        for parts in product(*(axis.split("|") for axis in row["by"].split()))
    )


def _flattened(given: Mapping[object, object], prefix: str = "") -> dict[str, object]:
    """TOML reads an unquoted dotted name as nested tables."""
    flat: dict[str, object] = {}
    for name, value in given.items():
        if isinstance(value, Mapping) and prefix.count(".") < 2:
            flat |= _flattened(value, f"{prefix}{name}.")
        elif value is not None and value != "":
            flat[f"{prefix}{name}"] = value
    return flat


def _read_override(given_name: str, given: object) -> tuple[str, float]:
    names = coefficient_names()
    name = next((name for name in names if folded(name) == folded(given_name)), None)
    if name is None:
        if any(row["name"] == given_name for row in rows("coefficients", set_by="field")):
            raise ValueError(_("Is a field of its own: give it outside coefficients."))
        raise ValueError(_("Is not a known coefficient.") + suggestion(given_name, names))
    row = describe(name)
    value = read_number(given, most=float(row["max"]))
    if not float(row["min"]) <= value <= float(row["max"]):
        low, high, got = (number_text(float(one)) for one in (row["min"], row["max"], value))
        raise ValueError(
            _("Must be from {low} to {high}; got {given}.", low=low, high=high, given=got)
        )
    return name, value


def _read_overrides(given: object) -> dict[str, float]:
    if not isinstance(given, Mapping):
        raise ValueError(_("Must be a set of names, each with a number."))
    if len(flat := _flattened(given)) > MAX_OVERRIDES:
        raise ValueError(_("Must have at most {max_length} entries.", max_length=MAX_OVERRIDES))
    overrides, errors = [], []
    for name, value in flat.items():
        try:
            overrides.append(_read_override(name, value))
        except ValueError as error:
            errors.append(FieldError(name, str(error)))
    if errors:
        raise InvalidFields(errors)
    return dict(overrides)


Overrides = Annotated[
    dict[str, float],
    BeforeValidator(_read_overrides),
    field(
        "Coefficients",
        "Values of your own, by the names that a result lists under assumptions.",
        group="Method",
    ),
]
