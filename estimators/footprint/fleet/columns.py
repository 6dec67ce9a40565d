"""The columns of a fleet's table, in the order of its template."""

from typing import Any

from ecomarpol.common.language import SOURCE_LANGUAGE, _, current_language
from ecomarpol.estimators.core.inputs import NUMBERS
from ecomarpol.estimators.footprint.fleet.voyage import Voyage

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
    "imo": ["Αριθμός IMO", "imo no"],
    "mmsi": ["MMSI", "mmsi number"],
}
COLUMNS = {name: Voyage.model_fields[name] for name in _OTHER_HEADINGS}
HEADINGS = {name: [str(COLUMNS[name].title), *others] for name, others in _OTHER_HEADINGS.items()}
HEADINGS["cii_deadweight_t"] = []  # older templates have it
REQUIRED = [name for name, field in COLUMNS.items() if field.is_required()]
NUMERIC = [
    name
    for name, field in Voyage.model_fields.items()
    if field.annotation in NUMBERS and name != "imo"
]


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
