"""Etkin (2000), Worldwide analysis of marine oil spill cleanup cost factors.

A tonne costs the nation's mean times a modifier each for the oil, the location, the method, the
length of shore oiled and the size of the spill. It covers clean-up only.
"""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _, spellings
from ecomarpol.common.typed_text import folded, quoted, suggestion
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost.checks import quantities, shares
from ecomarpol.estimators.tables import one_row, rows, table

PRICE_YEAR = 1999

OIL_TYPES = {
    "crude": N_("Crude"),
    "light_crude": N_("Light crude"),
    "heavy_crude": N_("Heavy crude"),
    "no2_diesel": N_("Diesel (No. 2)"),
    "no4_fuel": N_("No. 4 fuel oil"),
    "no5_fuel": N_("No. 5 fuel oil"),
    "no6_fuel": N_("Heavy fuel oil (No. 6)"),
}
LOCATIONS = {"nearshore": N_("Nearshore"), "in_port": N_("In port"), "offshore": N_("Offshore")}
METHODS = {
    "mechanical": N_("Mechanical recovery"),
    "manual": N_("Manual clean-up"),
    "dispersants": N_("Dispersants"),
    "in_situ_burning": N_("Burning"),
    "natural": N_("Left to nature"),
}
SHORELINES = {name: f"{name} km" for name in ("0-1", "2-5", "8-15", "20-90", "100", "500")}

_WORDS_OF_ASSUMPTIONS = (N_("oil type"), N_("method"), N_("location"), N_("shoreline"))

# Avgerinos's judgement of where spills happen and how much shore they reach.
LOCATION_WEIGHTS = MappingProxyType({N_("nearshore"): 0.4, N_("in_port"): 0.5, N_("offshore"): 0.1})
SHORELINE_WEIGHTS = MappingProxyType(
    {"0-1": 0.3, "2-5": 0.22, "8-15": 0.18, "20-90": 0.15, "100": 0.1, "500": 0.05}
)

_OTHER_NAMES = {  # untranslated
    "United Kingdom": N_("UK"),
    "Great Britain": "UK",
    "USA": "United States",
    "US": "United States",
    "United States of America": "United States",
    "UAE": "United Arab Emirates",
    "Korea": "South Korea",
    "Republic of Korea": "South Korea",
    "The Netherlands": "Netherlands",
    "Saint Kitts and Nevis": "St. Kitts/Nevis",
    "Türkiye": "Turkey",
    "Ivory Coast": "Côte d'Ivoire",
    "Hellas": "Greece",
    "Ελλάς": "Greece",
    "ΗΠΑ": "United States",
    "ΗΑΕ": "United Arab Emirates",
    "Μεγάλη Βρετανία": "UK",
    "Ολλανδία": "Netherlands",
    "Κορέα": "South Korea",
}


def cleanup_cost_usd1999(
    outflow_t: ArrayLike,
    notes: Notes,
    *,
    nation: str,
    oil_type: str = "crude",
    method: str = "mechanical",
    location: str | Mapping[str, float] = LOCATION_WEIGHTS,
    shoreline: str | Mapping[str, float] = SHORELINE_WEIGHTS,
    monotone: bool = False,
) -> Floats:
    """Return the clean-up cost of each spill.

    Parameters
    ----------
    nation
        A nation, or one of Etkin's seven regions.
    location, shoreline
        One class, or weights of classes that add to 1; by default those of the risk index A.
    monotone
        Never let a larger spill cost less. See `sized_tonnes`.
    """
    usd_t = base_cost_usd1999_per_t(nation, notes)
    chosen = {"oil_type": oil_type, "method": method, "location": location, "shoreline": shoreline}
    for factor, category in chosen.items():
        usd_t *= notes.coefficient(f"etkin_modifier.{factor}", modifier(factor, category))
    if oil_type == "no6_fuel":
        notes.warn(
            _(
                "Etkin's model probably underprices heavy fuel oil: her mean costs imply a "
                "modifier of about 1.29, where her table has 0.71."
            )
        )
    return usd_t * sized_tonnes(outflow_t, monotone=monotone)


def modifier(factor: str, category: str | Mapping[str, float]) -> float:
    """Return the modifier of an `oil_type`, `method`, `location` or `shoreline`, or their mean."""
    tabled = rows("etkin2000_modifiers", factor="shoreline_km" if factor == "shoreline" else factor)
    values = {row["category"]: float(row["modifier"]) for row in tabled}
    return sum(share * values[name] for name, share in shares(category, values, factor).items())


def sized_tonnes(outflow_t: ArrayLike, *, monotone: bool = False) -> Floats:
    """Return tonnes times the size modifier. A band includes its lower edge.

    The modifier steps down at each edge, so 3,400 t costs a third of 3,399 t. With `monotone`,
    a spill costs at least as much as any smaller one.
    """
    tonnes = quantities(outflow_t, "outflow_t")
    edges_t, modifiers = size_bands()
    band = np.searchsorted(edges_t, tonnes, side="right") - 1
    sized: Floats = tonnes * modifiers[band]
    if not monotone:
        return sized
    floors = np.maximum.accumulate(np.append(0, edges_t[1:] * modifiers[:-1]))
    return np.maximum(sized, floors[band])


def size_bands() -> tuple[Floats, Floats]:
    """Return the lower edge of each band of size, in tonnes, and its modifier."""
    bands = rows("etkin2000_modifiers", factor="spill_size_t")
    edges_t = np.array([float(row["lower_inclusive"]) for row in bands])
    return edges_t, np.array([float(row["modifier"]) for row in bands])


def shoreline_class(length_km: float) -> str:
    """Return the class of a length of oiled shore. Etkin's classes leave gaps, which we split."""
    quantities(length_km, "shoreline_km")
    classes = rows("etkin2000_modifiers", factor="shoreline_km")
    return [row["category"] for row in classes if float(row["lower_inclusive"]) <= length_km][-1]


def base_cost_usd1999_per_t(nation: str, notes: Notes) -> float:
    """Return a nation's or region's mean. A nation without one takes its region's."""
    name = priced = place_name(nation)
    for row in rows("etkin2000_other_nations", name=name):
        priced = row["region"]
        notes.warn(
            _(
                "Etkin gives no cost for {nation}, so the average of {region} is used.",
                nation=_(name),
                region=_(priced),
            )
        )
    usd_t = one_row("etkin2000_nation_costs", name=priced)["usd1999_per_t"]
    label = _("Clean-up cost in {place}", place=_(priced))
    return notes.coefficient("etkin_base_usd_t", usd_t, {"label": label})


def regions() -> list[str]:
    return [row["name"] for row in rows("etkin2000_nation_costs", kind="region_average")]


@cache
def places() -> tuple[str, ...]:
    """Return the regions, then every known nation."""
    tabled = (*rows("etkin2000_nation_costs", kind="nation"), *table("etkin2000_other_nations"))
    return (*sorted(regions()), *sorted((row["name"] for row in tabled), key=_plain))


def place_name(typed: str) -> str:
    """Return the tables' spelling of a nation or region."""
    # The catalogues take a moment to load, so they are tried last.
    known = _listed_names() if _plain(typed) in _listed_names() else _translated_names()
    if _plain(typed) not in known:
        message = _(
            "Must be a coastal nation or one of the regions {regions}; got {given}.",
            regions=", ".join(map(_, regions())),
            given=quoted(typed),
        )
        raise refusal("nation", message + suggestion(typed, map(_, places())))
    return known[_plain(typed)]


@cache
def _translated_names() -> dict[str, str]:
    return {_plain(spelling): name for name in places() for spelling in spellings(name)}


@cache
def _listed_names() -> dict[str, str]:
    names = {name: name for name in places()} | _OTHER_NAMES
    return {_plain(spelling): name for spelling, name in names.items()}


def _plain(name: str) -> str:
    return folded(name.replace(".", ""))
