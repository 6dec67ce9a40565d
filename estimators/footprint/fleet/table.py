"""The columns of a fleet's table, in the order of its template, and reading such a file."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from ecomarpol.common.errors import FieldError, InvalidInput
from ecomarpol.common.language import N_, SOURCE_LANGUAGE, _, current_language, repeated
from ecomarpol.common.records import Record, Records, read_records
from ecomarpol.common.typed_text import folded, quoted, read_choice, suggestion
from ecomarpol.estimators.core.inputs import NUMBERS
from ecomarpol.estimators.core.ship import EXEMPTION_FIELDS, Ship, imo_number, mmsi_digits
from ecomarpol.estimators.core.ship_classes import ship_type
from ecomarpol.estimators.footprint.fleet.voyage import Voyage, settled_dates

# The first of each heads the Greek template. It stands here and not in the catalogue, so that a
# filled table is still read after a translation has changed.
_OTHER_HEADINGS = {  # untranslated
    "name": ["Όνομα", "ship name", "vessel name", "ship", "vessel", "όνομα πλοίου", "πλοίο"],
    "ship_type": ["Τύπος πλοίου", "vessel type", "type", "τύπος"],
    "size": ["Μέγεθος", "ship size", "μέγεθος πλοίου"],
    "from_port": ["Από", "departure port", "origin", "λιμάνι αναχώρησης"],
    "to_port": ["Προς", "arrival port", "destination", "λιμάνι άφιξης", "προορισμός"],
    "distance_nm": ["Απόσταση", "nm", "nautical miles"],
    "eca_percent": ["Ποσοστό σε ECA θείου"],
    "speed_kn": ["Ταχύτητα εν πλω", "speed", "knots", "ταχύτητα"],
    "trips": ["Δρομολόγια", "number of trips", "voyages", "ταξίδια", "πλόες"],
    "date": ["Ημερομηνία", "departure date", "ημερομηνία αναχώρησης"],
    "berth_hours": ["Χρόνος στο λιμάνι", "hours at berth", "berth_h"],
    "manoeuvring_hours": ["Χρόνος ελιγμών", "maneuvering hours", "manoeuvring_h"],
    "build_year": ["Έτος ναυπήγησης", "year built", "built"],
    "main_kw": ["Ισχύς κύριας μηχανής", "main power", "power", "ισχύς"],
    "design_speed_kn": ["Ταχύτητα σχεδίασης"],
    "main_rpm": ["Στροφές κύριας μηχανής", "rpm", "στροφές"],
    "engine": ["Τύπος κύριας μηχανής", "engine class"],
    "main_fuel": ["Καύσιμο κύριας μηχανής", "fuel", "καύσιμο"],
    "aux_fuel": ["Καύσιμο βοηθητικών"],
    "abatement": ["Μέθοδος μείωσης ρύπων"],
    "main_sulphur_pct": ["Θείο καυσίμου κύριας μηχανής"],
    "aux_sulphur_pct": ["Θείο καυσίμου βοηθητικών"],
    "fuel_switching": ["Όπου το θείο υπερβαίνει το όριο"],
    "draught_m": ["Βύθισμα", "draft_m", "draft"],
    "design_draught_m": ["Βύθισμα σχεδίασης", "design_draft_m", "design draft"],
    "gross_tonnage": ["Ολική χωρητικότητα"],
    "deadweight_t": ["Νεκρό βάρος"],
    "ets_island_exemption": ["Νησιωτική εξαίρεση από το ETS"],
    "fueleu_island_exemption": ["Νησιωτική εξαίρεση από το FuelEU"],
    "imo": ["Αριθμός IMO", "imo no"],
    "mmsi": ["MMSI", "mmsi number"],
}
COLUMNS = {name: Voyage.model_fields[name] for name in _OTHER_HEADINGS}
HEADINGS = {name: [str(COLUMNS[name].title), *others] for name, others in _OTHER_HEADINGS.items()}
HEADINGS["cii_deadweight_t"] = []  # older templates have it
HEADINGS |= {name: [] for name in EXEMPTION_FIELDS if name not in COLUMNS}
_OF_THE_HULL = {  # untranslated
    "length_m": ["length", "loa", "μήκος", "ολικό μήκος"],
    "breadth_m": ["beam", "width", "πλάτος"],
    "crew": ["πλήρωμα"],
    "passenger_capacity": ["passengers", "επιβάτες"],
}
SHIP_HEADINGS = {
    name: [*HEADINGS.get(name, [str(spec.title)]), *_OF_THE_HULL.get(name, [])]
    for name, spec in Ship.model_fields.items()
    if name != "coefficients"
}
"""Every field of a ship, though the template has only those that bear on the air."""
REQUIRED = [name for name, field in COLUMNS.items() if field.is_required()]
NUMERIC = [
    name
    for name, field in Voyage.model_fields.items()
    if field.annotation in NUMBERS and name != "imo"
]
MAX_ROWS = 50_000
_MAX_LISTED = 20
_UNIT_SPELLINGS = {
    "nm": "nm|nmi|nautical_miles?|νμ",
    "kn": "kn|kts?|knots?|κ[όο]μβοι",
    "h": "h|hrs?|hours?|[ώω]ρεσ",
    "m": "m|met(re|er)s?|μ|μ[έε]τρα",
    "t": "t|tonnes?|dwt|τ[όο]νοι",
}
_SIZE_UNITS = {"dwt": "DWT", "gt": "GT", "teu": "TEU", "m3": "m³", "m³": "m³", "cbm": "m³"}
_NO_UNIT = ("", "optional", "required", "προαιρετικό", "προαιρετικο", "υποχρεωτικό", "υποχρεωτικο")


def described(name: str) -> dict[str, Any]:
    """Return a column's `unit` and, for a choice, its `labels`."""
    field = Voyage.model_fields.get(name)
    extra: Any = field.json_schema_extra if field else {"unit": ""}
    return dict(extra)


def heading(name: str) -> str:
    """Return what heads a column in the reader's template."""
    if current_language() != "el" or name not in COLUMNS:
        return name
    greek, unit = _OTHER_HEADINGS[name][0], described(name)["unit"]
    return f"{greek} ({unit})" if unit else greek


def typed_choices(name: str) -> dict[str, str]:
    """Return what stands for each choice of a column in the reader's template."""
    labels, is_source = described(name).get("labels", {}), current_language() == SOURCE_LANGUAGE
    return {value: value if is_source else _(label) for value, label in labels.items()}


@dataclass(frozen=True)
class Origin:
    """What is known of the file that the rows came from."""

    name: str
    row_numbers: list[int]
    headings: dict[str, str]
    faults: dict[int, FieldError] = field(default_factory=dict)
    """By row number: those that cannot be trusted, whatever their cells hold."""
    warnings: list[str] = field(default_factory=list)


def read_fleet(path: Path, *, with_discharges: bool = False) -> tuple[list[dict[str, str]], Origin]:
    """A ship's numbers only tell which rows are its own, so a row runs without an unread one."""
    rows, origin = read_ships(path, (SHIP_HEADINGS if with_discharges else {}) | HEADINGS, MAX_ROWS)
    for name, read in (("imo", imo_number), ("mmsi", mmsi_digits)):
        if unread := [row.pop(name) for row in rows if name in row and not read(row[name])]:
            origin.warnings.append(
                _(
                    "Cells of the column {column} that are no such number were not used: "
                    "{count:,}, such as {example}.",
                    column=quoted(origin.headings[name]),
                    count=len(unread),
                    example=quoted(unread[0]),
                )
            )
    return rows, origin


def read_ships(
    path: Path, headings: dict[str, list[str]], most_rows: int
) -> tuple[list[dict[str, str]], Origin]:
    """Read a table with a ship in each row. `headings` holds the other names of each column."""
    table = read_records(path, headings, required=REQUIRED, numeric=NUMERIC, max_rows=most_rows)
    _check_units(table)
    _drop_units_from_cells(table)
    size_unit = _SIZE_UNITS.get(_unit_in(table.headings["size"]))
    faults = {one.row: fault for one in table.rows if (fault := _fault(one, size_unit))}
    warnings = [*_unread_columns(table, list(headings)), *_settle_dates(table.rows)]
    origin = Origin(table.name, [one.row for one in table.rows], table.headings, faults, warnings)
    return [record.cells for record in table.rows], origin


def _unit_in(written: str) -> str:
    brackets = re.search(r"[(\[](.*?)[)\]]", written)
    return folded(brackets[1].replace(".", "")) if brackets else ""


def _spellings(unit: str) -> str:
    return _UNIT_SPELLINGS.get(unit, unit.lower())


def _drop_units_from_cells(table: Records) -> None:
    """Only the column's own unit goes; any other leaves the cell to be refused."""
    for name in table.headings:
        if unit := described(name)["unit"]:
            suffix = re.compile(rf"(?<=\d)\s?({_spellings(unit)})$", re.IGNORECASE)
            for cells in (record.cells for record in table.rows):
                if not cells.get(name, "0")[-1].isdigit():
                    cells[name] = suffix.sub("", cells[name])


def _check_units(table: Records) -> None:
    for name, written in table.headings.items():
        unit, given = described(name)["unit"], _unit_in(written)
        if unit and given not in _NO_UNIT and not re.fullmatch(_spellings(unit), given):
            raise InvalidInput(
                _(
                    "The column {column} of {file} must be in {unit}. Convert it, and head it "
                    "{heading}.",
                    column=quoted(written),
                    file=table.name,
                    unit=unit,
                    heading=heading(name),
                )
            )


def _fault(record: Record, size_unit: str | None) -> FieldError | None:
    if record.fault:
        return FieldError("", record.fault)
    if size_unit is None:
        return None
    if (unit := _size_unit_of(record.cells.get("ship_type", ""))) in (None, size_unit):
        return None
    message = N_("Is headed {given}, but this type of ship is sized in {unit}.")
    return FieldError("size", repeated(message, given=size_unit, unit=unit))


@lru_cache(maxsize=256)
def _size_unit_of(written_type: str) -> str | None:
    try:
        return ship_type(read_choice(written_type, described("ship_type")["labels"])).size_unit
    except ValueError:
        return None  # validation will say so


def _unread_columns(table: Records, known: list[str]) -> list[str]:
    absent = [heading(name) for name in known if name not in table.headings]
    unknown, more = table.other_headings[:_MAX_LISTED], table.other_headings[_MAX_LISTED:]
    return [
        *(
            _("The column {column} is not known, so it was not used.", column=quoted(written))
            + suggestion(written, absent)
            for written in unknown
        ),
        *([_("Nor were {count:,} more unknown columns.", count=len(more))] if more else []),
        *(
            _("Column {number} has no heading, so it was not used.", number=number)
            for number in table.unheaded_columns[:_MAX_LISTED]
        ),
    ]


def _settle_dates(records: list[Record]) -> list[str]:
    dated = [record.cells for record in records if "date" in record.cells]
    if not dated:
        return []
    settled, is_guess = settled_dates(list({cells["date"] for cells in dated}))
    for cells in dated:
        cells["date"] = settled.get(cells["date"], cells["date"])
    guess = _(
        "The dates could have the day or the month first, and were read with the day first. "
        "Write them as 2026-07-31 to leave no doubt."
    )
    return [guess] if is_guess else []
