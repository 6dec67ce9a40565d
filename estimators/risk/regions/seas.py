"""The casualty zones that a sea's name stands for."""

from collections import defaultdict
from functools import cache

import shapely

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, in_readers_language, spellings
from ecomarpol.common.text import words_of
from ecomarpol.common.typed_text import quoted, suggestion
from ecomarpol.estimators.risk.regional.casualties import ZONES
from ecomarpol.estimators.tables import table
from ecomarpol.gis_layers.bundled import bundled_columns
from ecomarpol.gis_layers.geography.zones import zone_at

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
