"""Prices as the estimators share them: their fields, the nations, and each default noted."""

from collections.abc import Callable, Collection, Mapping
from functools import cache, partial
from typing import Annotated, Any

from numpy.typing import ArrayLike
from pydantic import AfterValidator, BeforeValidator

from ecomarpol.common.arrays import Floats
from ecomarpol.common.errors import InvalidInput, refusal
from ecomarpol.common.language import N_, _, parted, spellings
from ecomarpol.common.typed_text import (
    folded,
    number_text,
    quoted,
    read_choice,
    read_number,
    suggestion,
)
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.inputs import choice, field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.spill_cost import (
    SHARES_TOLERANCE,
    Category,
    consumer_prices,
    etkin_base_usd1999_per_t,
    etkin_cleanup_usd1999,
    etkin_modifier,
    imo_cost_usd2009,
    price_factor,
)
from ecomarpol.estimators.tables import rows, table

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

_WORDS_OF_ASSUMPTIONS = (
    *(N_("oil type"), N_("method"), N_("location"), N_("shoreline")),
    *(N_("nearshore"), N_("in_port"), N_("offshore"), N_("side"), N_("bottom")),
)
METHOD = choice("Main clean-up method", "Mechanical recovery unless given.", METHODS)
LOCATION = choice("Location", "Nearshore is within 5 km. A mix unless given.", LOCATIONS)
SHORELINE = choice("Shore oiled", "A mix of lengths unless given.", SHORELINES)
MONOTONE = field(
    "Never let a larger spill cost less",
    "Etkin's cost steps down at the edges of her size bands. Choose yes to rank spills or designs.",
)


def cleanup_price(
    notes: Notes, nation: str, *, monotone: bool = False, **categories: Category
) -> Callable[[ArrayLike], Floats]:
    """Return Etkin's cost as a function of tonnes, for a category of each of her factors."""
    base_usd_t = _base_usd_t(nation, notes)
    modifiers = [
        notes.coefficient(f"etkin_modifier.{factor}", etkin_modifier(factor, categories[factor]))
        for factor in ("oil_type", "method", "location", "shoreline")
    ]
    if categories["oil_type"] == "no6_fuel":
        notes.warn(
            _(
                "Etkin's model probably underprices heavy fuel oil: her mean costs imply a "
                "modifier of about 1.29, where her table has 0.71."
            )
        )
    return partial(
        etkin_cleanup_usd1999, base_usd_t=base_usd_t, modifiers=modifiers, monotone=monotone
    )


def imo_price(notes: Notes) -> Callable[[ArrayLike], Floats]:
    """Return the IMO's cost as a function of tonnes."""
    at_1_t, exponent = map(notes.coefficient, ("imo_cost_usd_at_1_t", "imo_cost_exponent"))
    return partial(imo_cost_usd2009, usd_at_1_t=at_1_t, exponent=exponent)


def today_year() -> int:
    """Return the year whose dollars count as today's: the last of the table."""
    return max(consumer_prices())


def today_factor(from_year: int, notes: Notes) -> float:
    """Return the factor to today's dollars, and note which year's they are."""
    year = today_year()
    notes.assume("cpi_today", consumer_prices()[year], {"unit": _("CPI-U of {year}", year=year)})
    return price_factor(from_year, year)


def _base_usd_t(nation: str, notes: Notes) -> float:
    """Return a nation's or region's mean. A nation without one takes its region's."""
    name = priced = _place_name(nation)
    for row in rows("etkin2000_other_nations", name=name):
        priced = row["region"]
        notes.warn(
            _(
                "Etkin gives no cost for {nation}, so the average of {region} is used.",
                nation=_(name),
                region=_(priced),
            )
        )
    usd_t = etkin_base_usd1999_per_t(priced)
    label = _("Clean-up cost in {place}", place=_(priced))
    return notes.coefficient("etkin_base_usd_t", usd_t, {"label": label})


def _regions() -> list[str]:
    return [row["name"] for row in rows("etkin2000_nation_costs", kind="region_average")]


@cache
def _places() -> tuple[str, ...]:
    """Return the regions, then every known nation."""
    tabled = (*rows("etkin2000_nation_costs", kind="nation"), *table("etkin2000_other_nations"))
    return (*sorted(_regions()), *sorted((row["name"] for row in tabled), key=_plain))


def _place_name(typed: str) -> str:
    """Return the tables' spelling of a nation or region."""
    # The catalogues take a moment to load, so they are tried last.
    known = _names(translated=_plain(typed) not in _names(translated=False))
    if _plain(typed) not in known:
        message = _(
            "Must be a coastal nation or one of the regions {regions}; got {given}.",
            regions=", ".join(map(_, _regions())),
            given=quoted(typed),
        )
        raise refusal("nation", message + suggestion(typed, map(_, _places())))
    return known[_plain(typed)]


@cache
def _names(*, translated: bool) -> dict[str, str]:
    if translated:
        return {_plain(spelling): name for name in _places() for spelling in spellings(name)}
    names = {name: name for name in _places()} | _OTHER_NAMES
    return {_plain(spelling): name for spelling, name in names.items()}


def _plain(name: str) -> str:
    return folded(name.replace(".", ""))


def _known_place(typed: str | None) -> str | None:
    try:
        return None if typed is None else _place_name(typed)
    except InvalidInput as error:
        raise ValueError(error.errors[0].message) from None


Nation = Annotated[
    str | None,
    field("Nation or region", "Where the spill is cleaned up. Greece unless given."),
    AfterValidator(_known_place),
]


def nation_or_default(given: str | None, notes: Notes) -> str:
    """The default is listed in the reader's language, in which it can also be sent back."""
    return notes.given_or("nation", given, _(describe("nation")["value"]))


def weights_or(
    name: str, given: Mapping[str, float] | None, default: Mapping[str, float], notes: Notes
) -> Mapping[str, float]:
    """Return the user's weights, or else list the default ones and return those."""
    if given is None:
        parts = (f"{_(key)}: {number_text(share)}" for key, share in default.items())
        notes.assume(name, parted(parts))
    return given or default


def check_shares(shares: Mapping[str, float], known: Collection[str], field: str) -> None:
    """Refuse shares that are not of known categories, or do not add to 1."""
    for name in shares:
        if name not in known:
            message = _(
                "Must be one of {choices}; got {given}.",
                choices=", ".join(known),
                given=quoted(name),
            )
            raise refusal(field, message)
    if any(share < 0 for share in shares.values()):
        raise refusal(field, _("Each share must be from 0 to 1."))
    if abs((total := sum(shares.values())) - 1) > SHARES_TOLERANCE:
        raise refusal(field, _("The shares must add to 1; they add to {total:.7g}.", total=total))


def shares_reader(labels: Mapping[str, str]) -> BeforeValidator:
    """Read named shares that must add to 1. A name left out has no share."""

    def read(given: Any) -> dict[str, float] | None:
        if given is None:
            return None
        if not isinstance(given, Mapping):
            raise ValueError(_("Must give a share for some of {names}.", names=", ".join(labels)))
        parts: dict[str, float] = {}
        for name, value in given.items():
            try:
                parts |= _share(name, value, labels, parts)
            except ValueError as error:
                raise refusal(str(name), str(error)) from None
        try:
            if parts:
                check_shares(parts, labels, "shares")
        except InvalidInput as error:
            raise ValueError(error.errors[0].message) from None
        return parts or None

    return BeforeValidator(read)


def _share(
    name: object, value: object, labels: Mapping[str, str], earlier: Mapping[str, float]
) -> dict[str, float]:
    key = read_choice(name, labels)
    if key in earlier:
        raise ValueError(_("Is given twice, in different spellings."))
    if value is None or not str(value).strip():
        return {}
    share = read_number(value, most=1)
    if not 0 <= share <= 1:
        raise ValueError(_("Must be from 0 to 1; got {given}.", given=number_text(share)))
    return {key: share}
