"""Finding the two variables of a file that hold the current, and their units."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.units import M_S_PER_KN
from ecomarpol.gis_layers.currents.field import Note
from ecomarpol.gis_layers.currents.netcdf import Dataset, Variable, is_numeric, text_of

Form = Literal["components", "towards", "from"]

# Best first: the whole current before a part of it.
_STANDARD_COMPONENTS = [
    *(
        (pattern.format("eastward"), pattern.format("northward"))
        for pattern in ("{}_sea_water_velocity", "surface_{}_sea_water_velocity")
    ),
    *(
        (pattern.format("x"), pattern.format("y"))
        for pattern in (
            "sea_water_{}_velocity",
            "{}_sea_water_velocity",
            "surface_sea_water_{}_velocity",
        )
    ),
    *(
        (pattern.format("eastward"), pattern.format("northward"))
        for pattern in (
            "{}_sea_water_velocity_assuming_no_tide",
            "surface_geostrophic_{}_sea_water_velocity",
            "geostrophic_{}_sea_water_velocity",
        )
    ),
    ("surface_geostrophic_sea_water_x_velocity", "surface_geostrophic_sea_water_y_velocity"),
]
_DIRECTIONS: dict[str, Form] = {
    "sea_water_velocity_to_direction": "towards",
    "direction_of_sea_water_velocity": "towards",
    "sea_water_to_direction": "towards",
    "sea_water_velocity_from_direction": "from",
    "sea_water_from_direction": "from",
}
_STANDARD_PAIRS = [*_STANDARD_COMPONENTS, *(("sea_water_speed", name) for name in _DIRECTIONS)]
_STANDARD_NAMES = {name for pair in _STANDARD_PAIRS for name in pair}
_OCEAN_PAIRS = [
    ("uo", "vo"), ("utotal", "vtotal"), ("water_u", "water_v"), ("vozocrtx", "vomecrty"),
    ("ewct", "nsct"), ("u_eastward", "v_northward"), ("ucur", "vcur"), ("ssu", "ssv"),
    ("uos", "vos"), ("ugos", "vgos"),
]  # fmt: skip
_PLAIN_PAIRS = [("u", "v"), ("uvel", "vvel")]  # as likely to be wind
_OF_WATER = r"\b(currents?|water|ocean)\b"
_EAST, _NORTH = r"\b(east\w*|zonal|u)\b", r"\b(north\w*|meridi\w+|v)\b"

_WIND = N_("{name} is wind, not a sea current. Import a file with the water's velocity.")
_ANOMALY = N_(
    "{name} is an anomaly: a departure from the mean current, not the current itself. "
    "Import the absolute velocities, such as ugos and vgos."
)
_STOKES = N_("{name} is Stokes drift, which waves cause, and not the sea current.")
_PART = N_("{name} is not the surface current, but a part of it, an error or another motion.")
_SUSPECT_WORDS = {
    _WIND: r"\bwinds?\b|\b[uv](10[mn]?|wnd|wind|grd|as)\b|\b10[uv]\b",
    _STOKES: r"stokes|\b(vsd[xy]|[uv]ss|[uv]st)\b",
    _ANOMALY: r"anomal|assuming (mean )?sea level for geoid|\b[uv]gosa\b",  # untranslated
    _PART: r"due to|tide.induced|\b[uv]tide\b"  # untranslated
    r"|\b(err\w*|std|deviation|uncertainty|ice|bottom|floor|barotropic|ekman|[uv]bar)\b",
}
# The words that a whole current's description may hold too, as in "with wind and Stokes drift".
_NEVER_CURRENT = r"anomal|\b([uv]gosa|[uv]10m?|err\w*|std|deviation|uncertainty)\b"
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0}
_PREFIXES = {"centim": "cm", "millim": "mm", "kilom": "km"}


@dataclass(frozen=True)
class Pair:
    """East and north, or speed and direction. The factors give m/s, and radians."""

    names: tuple[str, str]
    factors: tuple[float, float]
    form: Form
    is_geostrophic: bool
    notes: tuple[Note, ...]


def find_pair(dataset: Dataset, chosen: str | None, units: str | None) -> Pair:
    """`chosen` names the two variables, and `units` stands in where the file gives none."""
    candidates = [one for one in dataset.variables.values() if is_numeric(one) and one.ndim]
    first, second = _named(candidates, chosen) if chosen else _recognised(dataset, candidates)
    form = _DIRECTIONS.get(_standard_name(second), "components")
    notes = []
    if not chosen and _standard_name(first) not in _STANDARD_NAMES:
        notes.append(Note("by_name", {"first": first.name, "second": second.name}))
    first_factor = _to_m_s(first, units)
    second_factor = _to_m_s(second, units) if form == "components" else _to_radians(second)
    if first_factor != 1:
        notes.append(Note("converted", {"units": text_of(first, "units") or units or ""}))
    if form != "components":
        notes.append(Note(form, {"name": second.name}))
    about = _words(first)
    is_geostrophic = bool(re.search(r"geostrophic|\bugos\b", about)) and "total" not in about
    if is_geostrophic := is_geostrophic and not re.search(r"ekman|\+", about):
        notes.append(Note("geostrophic"))
    names, factors = (first.name, second.name), (first_factor, second_factor)
    return Pair(names, factors, form, is_geostrophic, tuple(notes))


def _named(candidates: list[Variable], chosen: str) -> list[Variable]:
    by_name = {one.name.lower(): one for one in candidates} | {one.name: one for one in candidates}
    names = re.split(r"[,;\s]+", chosen.strip())
    pair = [by_name.get(name, by_name.get(name.lower())) for name in names]
    if len(pair) != 2 or any(one is None for one in pair) or pair[0] is pair[1]:
        message = _(
            "Name two variables, the eastward one first, such as uo,vo. The file has: {names}.",
            names=_names(candidates),
        )
        raise InvalidInput(message, field="variables")
    for one in pair:
        if (suspicion := _suspicion(one)) and suspicion != _PART:
            raise InvalidInput(_(suspicion, name=_names([one])), field="variables")
    return pair[::-1] if _is_northward(pair[0]) and not _is_northward(pair[1]) else pair


def _recognised(dataset: Dataset, candidates: list[Variable]) -> list[Variable]:
    usable = [one for one in candidates if not _suspicion(one)]
    for standard_names in _STANDARD_PAIRS:
        firsts, seconds = ([v for v in usable if _standard_name(v) == n] for n in standard_names)
        if len(firsts) == len(seconds) == 1:
            return firsts + seconds
        if firsts and seconds:
            if pair := _by_name(firsts + seconds, _OCEAN_PAIRS + _PLAIN_PAIRS):
                return pair
            raise _ambiguity(firsts + seconds)
    if pair := _by_name(usable, _OCEAN_PAIRS):
        return pair
    of_water = [one for one in usable if re.search(_OF_WATER, _words(one)) and _is_speed(one)]
    easts = [one for one in of_water if re.search(_EAST, _words(one))]
    norths = [one for one in of_water if re.search(_NORTH, _words(one))]
    if len(easts) == len(norths) == 1 and easts[0] is not norths[0]:
        return easts + norths
    if easts and norths:
        raise _ambiguity(of_water)
    if pair := _by_name(usable, _PLAIN_PAIRS):
        about = text_of(dataset, "title", "summary", "source").lower()
        if re.search(r"\bcurrents?\b", about) and not re.search(r"wind|atmos", about):
            return pair
        raise _ambiguity(pair)
    raise _absence(candidates, usable)


def _ambiguity(variables: list[Variable]) -> InvalidInput:
    message = _(
        "The file does not make clear that two of these are the sea current: {names}. "
        "If they are, name the eastward and the northward variable.",
        names=_names(variables),
    )
    return InvalidInput(message, field="variables")


def _absence(candidates: list[Variable], usable: list[Variable]) -> InvalidInput:
    """Say what the file holds in place of a current."""
    ocean_names = {name for pair in _OCEAN_PAIRS for name in pair}
    for one in usable:
        if _standard_name(one) in _STANDARD_NAMES or one.name.lower() in ocean_names:
            message = _(
                "{name} is only half of the current. One file must hold both the eastward and "
                "the northward velocity, or a speed and a direction with CF standard names.",
                name=one.name,
            )
            return InvalidInput(message)
    for one in candidates:
        if (_is_speed(one) or not text_of(one, "units")) and (suspicion := _suspicion(one)):
            return InvalidInput(_(suspicion, name=one.name))
    if len(speeds := [one for one in usable if _is_speed(one)]) > 1:
        return _ambiguity(speeds)
    message = _(
        "The file holds no current velocities, such as uo and vo. It has: {names}.",
        names=_names([one for one in candidates if one.ndim > 1] or candidates) or "–",
    )
    return InvalidInput(message)


def _suspicion(variable: Variable) -> str | None:
    """Return why a variable is not the current, if its names say so."""
    words, standard_name = _words(variable), _standard_name(variable)
    is_whole = standard_name in _STANDARD_NAMES or re.search(r"\btotal\b.*\bcurrent", words)
    if is_whole and not re.search(_NEVER_CURRENT, words):
        return None
    found = (why for why, pattern in _SUSPECT_WORDS.items() if re.search(pattern, words))
    is_other_quantity = standard_name and not re.search("velocity|current", standard_name)
    return next(found, _PART if is_other_quantity and _is_speed(variable) else None)


def _by_name(variables: list[Variable], pairs: list[tuple[str, str]]) -> list[Variable]:
    by_name = {one.name.lower(): one for one in variables}
    found = ([by_name[a], by_name[b]] for a, b in pairs if a in by_name and b in by_name)
    return next(found, [])


def _is_northward(variable: Variable) -> bool:
    return bool(re.search(r"\b(north\w*|meridi\w+|vo?|vgos)\b", _words(variable)))


def _standard_name(variable: Variable) -> str:
    return text_of(variable, "standard_name").lower()


def _words(variable: Variable) -> str:
    said = text_of(variable, "standard_name", "long_name")
    return f"{variable.name} {said}".lower().replace("_", " ")


def _names(variables: list[Variable]) -> str:
    return ", ".join(one.name[:40] for one in variables[:12])


def _is_speed(variable: Variable) -> bool:
    return _speed_factor(text_of(variable, "units")) is not None


def _speed_factor(units: str) -> float | None:
    """Read the likes of m/s, m s**-1, cm.s-1, meter second-1 and knots. Bare "ms" is a time."""
    # Before the spaces go, or "meter second-1" would read as "meters econd-1".
    text = re.sub("met(er|re)s?", "m", units.lower())
    text = re.sub(r"[\s.*^_{}()·]", "", text).replace("⁻¹", "-1").replace("per", "/")
    if re.fullmatch("knots?|kts?|kn", text):
        return M_S_PER_KN
    for word, symbol in _PREFIXES.items():
        text = text.replace(word, symbol)
    time = "s|sec|seconds?|h|hr|hours?"
    if not (match := re.fullmatch(f"([cmk]?m)(?:/({time})|({time})-1)", text)):
        return None
    return _METRES[match[1]] / (3600 if (match[2] or match[3]).startswith("h") else 1)


def _to_m_s(variable: Variable, given: str | None) -> float:
    stated = _speed_factor(text_of(variable, "units"))
    asked = _speed_factor(given) if given else None
    if given and asked is None:
        raise InvalidInput(_("The units must be m/s, cm/s, mm/s, km/h or knots."), field="units")
    if stated and asked and stated != asked:
        message = _(
            "The file gives {name} in {units}. Leave the units empty to use those.",
            name=variable.name,
            units=text_of(variable, "units"),
        )
        raise InvalidInput(message, field="units")
    if not (factor := stated or asked):
        message = _(
            "{name} has no units of speed (found: '{units}'). Say whether it is in m/s, cm/s "
            "or knots.",
            name=variable.name,
            units=text_of(variable, "units")[:40],
        )
        raise InvalidInput(message, field="units")
    return factor


def _to_radians(variable: Variable) -> float:
    return 1.0 if text_of(variable, "units").lower().startswith("rad") else math.pi / 180
