"""Which casualty zones and half-years a query means."""

import re
from collections import defaultdict
from functools import cache

import shapely

from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import _, in_readers_language, ngettext, parted, spellings
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import quoted, suggestion
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.casualty_counts import HALF_YEARS
from ecomarpol.estimators.risk.regions.frequency import ZONES
from ecomarpol.estimators.risk.regions.zone_inputs import RegionalRiskInputs
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.zones import REACH_KM, zone_at, zones_in_box

_MAX_NAMED = 3

_END = r"(\d{4})(?:[ -]?[HΗ]([12]))?"  # a Latin or a Greek letter
_PERIOD = re.compile(rf"{_END}(?:\s*(?:[-–—/:]|\.\.|TO|[ΕΈ]ΩΣ)\s*{_END})?")

_COMMON_WORDS = set(  # untranslated
    words_of("the of de du sea ocean gulf golfo golfe bay strait straits θάλασσα πέλαγος κόλπος")
    + words_of("στενό στενά ωκεανός του της των")
)
_OTHER_NAMES = {  # untranslated
    "Atlantic Ocean": ("North Atlantic Ocean", "South Atlantic Ocean"),
    "Pacific Ocean": ("North Pacific Ocean", "South Pacific Ocean"),
    "Arabian Gulf": ("Persian Gulf",),
    "Strait of Hormuz": ("Persian Gulf",),
    "Strait of Dover": ("English Channel",),
    "Bosphorus": ("Bosporus",),
    "Gulf of California": ("Golfo de California",),
    "Strait of Magellan": ("Estrecho de Magellanes",),
    "Eastern Mediterranean": ("Levantine Sea",),
    "East Mediterranean": ("Levantine Sea",),
    "Western Mediterranean": ("Balearic Sea",),
    "Ανατολική Μεσόγειος": ("Levantine Sea",),
    "Μαύρη Θάλασσα": ("Black Sea",),
    "Βόρεια Θάλασσα": ("North Sea",),
    "Μάγχη": ("English Channel",),
    "Βισκαϊκός Κόλπος": ("Bay of Biscay",),
    "Καραϊβική Θάλασσα": ("Caribbean Sea",),
    "Περσικός Κόλπος": ("Persian Gulf",),
    "Στενό του Ορμούζ": ("Persian Gulf",),
    "Αραβική Θάλασσα": ("Arabian Sea",),
    "Κόλπος του Άντεν": ("Gulf of Aden",),
    "Θάλασσα της Νότιας Κίνας": ("South China Sea",),
    "Ινδικός Ωκεανός": ("Indian Ocean",),
    "Ατλαντικός Ωκεανός": ("Atlantic Ocean",),
    "Ειρηνικός Ωκεανός": ("Pacific Ocean",),
}


def selected_zones(inputs: RegionalRiskInputs, notes: Notes) -> list[str]:
    """Return the zones' ids, in the table's order."""
    if (inputs.lat is None) != (inputs.lon is None):
        missing = "lat" if inputs.lat is None else "lon"
        raise refusal(missing, _("Is required: a point needs both lat and lon."))
    ways = [way for way in ("zone_id", "sea", "lat", "bbox") if getattr(inputs, way) is not None]
    if len(ways) > 1:
        message = _("Choose the place in one way only; {name} is given too.", name=ways[0])
        raise refusal(ways[1], message)
    place, found = "", inputs.zone_id or list(ZONES)
    if inputs.sea is not None:
        name, found = zones_of_sea(inputs.sea)
        place = (
            ""
            if any(name in spellings(one) for one in ZONES.values())
            else _("“{name}”", name=name)
        )
    elif inputs.lat is not None and inputs.lon is not None:
        if not (zone_id := zone_at(inputs.lon, inputs.lat)):
            message = _(
                "No zone lies within {reach_km} km of latitude {lat:g}, longitude {lon:g}. "
                "Choose a point at sea; the Caspian has no zone.",
                reach_km=REACH_KM,
                lat=inputs.lat,
                lon=inputs.lon,
            )
            raise InvalidInput(message, field="lat")
        place, found = _("The point"), [zone_id]
    elif inputs.bbox is not None:
        place, found = _("The box"), zones_in_box(*inputs.bbox)
        if not found:
            raise InvalidInput(_("The box holds no water of any zone."), field="bbox")
        if inputs.bbox[0] > inputs.bbox[2]:
            notes.warn(_("West is greater than east, so the box is taken to cross 180°."))
    zone_ids = [zone_id for zone_id in ZONES if zone_id in found]
    if place:
        notes.warn(
            ngettext(
                "{place} falls in {zones}. The figures are those of the whole zone: the counts "
                "have no positions.",
                "{place} falls in {zones}. The figures are those of the whole zones: the counts "
                "have no positions.",
                len(zone_ids),
                place=place,
                zones=selection_name(zone_ids),
            )
        )
    return zone_ids


def selection_name(zone_ids: list[str]) -> str:
    if len(zone_ids) <= _MAX_NAMED:
        return parted(_(ZONES[zone_id]) for zone_id in zone_ids)
    if len(zone_ids) == len(ZONES):
        return _("all {count} zones", count=len(zone_ids))
    return _("{count} zones", count=len(zone_ids))


def half_years(period: str) -> tuple[str, ...]:
    """Return the half-years of a period such as 2008, 2007-2009 or 2006H2-2010H1."""
    if match := _PERIOD.fullmatch(period.strip().upper()):
        start_year, start_half, end_year, end_half = match.groups()
        if not end_year:
            end_year, end_half = start_year, start_half
        first = f"{start_year}H{start_half or 1}"
        last = f"{end_year}H{end_half or (1 if end_year == '2010' else 2)}"
        if first in HALF_YEARS and last in HALF_YEARS and first <= last:
            return HALF_YEARS[HALF_YEARS.index(first) : HALF_YEARS.index(last) + 1]
    message = _(
        "Must be years or half-years from 2006H1 to 2010H1, the earlier first, such as 2008, "
        "2007-2009 or 2006H2-2010H1; got {given}.",
        given=quoted(period),
    )
    raise InvalidInput(message, field="period")


@cache
def _zones_by_name() -> dict[str, list[str]]:
    """Gather the zones' own names, the tabled seas and the seas that the map labels."""
    zones: dict[str, list[str]] = defaultdict(list)
    zones |= {name: [id_] for id_, english in ZONES.items() for name in spellings(english)}
    for row in table("casualty_zone_seas"):
        zones[row["sea"]] += filter(None, [row["zone_id"]])
    labels = bundled_columns("labels", "kind", "name", "name_el")
    for kind, name, name_el, point in zip(*labels.values(), strict=True):
        if kind == "sea":
            zones[name] = zones[name] or list(filter(None, [zone_at(*shapely.bounds(point)[:2])]))
            zones[name_el] = zones[name]
    for name, seas in _OTHER_NAMES.items():
        zones[name] = [zone for sea in seas for zone in zones[sea]]
    return {name: list(dict.fromkeys(ids)) for name, ids in zones.items()}


@cache
def _greek_names() -> dict[str, str]:
    labels = bundled_columns("labels", "kind", "name", "name_el")
    rows = zip(*labels.values(), strict=True)
    return {name: name_el for kind, name, name_el, _point in rows if kind == "sea"}


def _words(name: str) -> list[str]:
    return words_of(name.lower())


def _own_words(name: str) -> list[str]:
    return [word for word in _words(name) if word not in _COMMON_WORDS]


def zones_of_sea(typed: str) -> tuple[str, list[str]]:
    """Return the name that is meant, and its zones. "Aegean" will do for the Aegean Sea."""
    known = _zones_by_name()
    names = [name for name in known if _words(name) == _words(typed)]
    if not names and _own_words(typed):
        names = [name for name in known if _own_words(name) == _own_words(typed)]
    if not names:
        message = _("No sea is known as {given}.", given=quoted(typed)) + suggestion(typed, known)
        advice = _("A point or a box will find any sea.")
        raise InvalidInput(f"{message} {advice}", field="sea")
    if len({frozenset(known[name]) for name in names}) > 1:
        either = f" {_('or')} ".join(names)
        raise InvalidInput(_("Could mean {names}. Give the full name.", names=either), field="sea")
    name = in_readers_language(names[0], _greek_names().get(names[0]))
    if not known[names[0]]:
        raise InvalidInput(_("The counts have no zone for the {name}.", name=name), field="sea")
    return name, known[names[0]]
