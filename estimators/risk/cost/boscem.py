"""Etkin (2004), the US EPA's Basic Oil Spill Cost Estimation Model.

It prices response, socio-economic damage and environmental damage by the gallon. It was fitted
to US spills and built for inland waters.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from ecomarpol.common.errors import refusal
from ecomarpol.common.language import N_, _, listed, pgettext
from ecomarpol.common.units import M3_PER_US_GALLON
from ecomarpol.estimators.core.coefficients import describe
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.risk.cost.checks import quantities, shares
from ecomarpol.estimators.tables import Row, one_row, rows

GAL_PER_M3 = 1 / M3_PER_US_GALLON
SITE_FACTORS = ("medium", "socioeconomic", "freshwater", "wildlife")
RESPONSES = {
    "mechanical_0": N_("Mechanical, none recovered"),
    "mechanical_10": N_("Mechanical, 10% recovered"),
    "mechanical_20": N_("Mechanical, 20% recovered"),
    "mechanical_50": N_("Mechanical, 50% recovered"),
    "dispersant_low": N_("Dispersants, little effect"),
    "dispersant_high": N_("Dispersants, great effect"),
    "burn_50": N_("Burning, 50% removed"),
    "burn_80": N_("Burning, 80% removed"),
}
CONVENTIONS = {"etkin": N_("Etkin's"), "avgerinos": N_("As Avgerinos computed it")}
_WORDS_OF_ASSUMPTIONS = (
    *(N_("socioeconomic"), N_("freshwater"), N_("wildlife")),
    *(N_("response"), N_("environmental")),
    *(N_("open_water_shore"), N_("moderate"), N_("non_specific"), N_("river_stream")),
)

Site = Mapping[str, str | Mapping[str, float]]
"""For each of `SITE_FACTORS`, a category or the shares of several."""


@dataclass(frozen=True)
class BoscemCost:
    gallons: float
    response_usd: float
    socioeconomic_usd: float
    environmental_usd: float

    @property
    def total_usd(self) -> float:
        return self.response_usd + self.socioeconomic_usd + self.environmental_usd


def boscem_cost(
    volume_m3: float,
    notes: Notes,
    *,
    oil_type: str = "crude",
    response: str = "mechanical_10",
    site: Site | None = None,
    convention: str = "etkin",
) -> BoscemCost:
    """Return the cost of a spill. Its band of size sets one rate for the whole volume.

    The convention `avgerinos` scales the response by its effectiveness in place of the medium.
    That counts the effectiveness twice, and serves only to reproduce his figures.
    """
    gallons = float(quantities(volume_m3, "volume_m3")) * GAL_PER_M3
    shares(convention, CONVENTIONS, "convention")
    site = site or {}

    def k(factor: str) -> float:
        return modifier(factor, site.get(factor) or _usual_category(factor, notes))

    def base_usd(part: str, rate: str) -> float:
        return gallons * notes.coefficient(f"boscem_usd_gal.{part}", rate)

    damage = _band(_rates("boscem_damage_costs", oil_type), gallons)
    response_rate = _band(_response_rates(oil_type, response), gallons)["usd_per_gal"]
    k_response = k("medium") if convention == "etkin" else _effectiveness(oil_type, response)
    return BoscemCost(
        gallons,
        base_usd("response", response_rate) * k_response,
        base_usd("socioeconomic", damage["socioeconomic_usd_per_gal"]) * k("socioeconomic"),
        base_usd("environmental", damage["environmental_usd_per_gal"])
        * (k("freshwater") + k("wildlife"))
        / 2,
    )


def modifier(factor: str, category: str | Mapping[str, float]) -> float:
    """Return a category's modifier, or the mean for a site of mixed kinds."""
    tabled = rows("boscem_modifiers", factor=factor)
    values = {row["category"]: float(row["modifier"]) for row in tabled}
    parts = shares(category, values, factor if isinstance(category, str) else f"{factor}_shares")
    return sum(share * values[name] for name, share in parts.items())


def categories(factor: str) -> dict[str, str]:
    """Return the label of each category of a factor."""
    return {row["category"]: row["label"] for row in rows("boscem_modifiers", factor=factor)}


def _usual_category(factor: str, notes: Notes) -> str:
    word = pgettext("kind of ground", "medium") if factor == "medium" else _(factor)
    label = _(describe("boscem_site")["label"]).format(word)
    default = one_row("boscem_modifiers", factor=factor, is_default="1")["category"]
    return notes.assume(f"boscem_site.{factor}", default, {"label": label})


def _rates(name: str, oil_type: str) -> tuple[Row, ...]:
    shares(oil_type, dict.fromkeys(row["oil_type"] for row in rows(name)), "oil_type")
    return rows(name, oil_type=oil_type)


def _response_rates(oil_type: str, response: str) -> tuple[Row, ...]:
    known = dict.fromkeys(row["response"] for row in _rates("boscem_response_costs", oil_type))
    if response not in known:
        raise refusal(
            "response",
            _(
                "For {oil}, BOSCEM has rates only for {responses}.",
                oil=_(one_row("spill_oils", oil_type=oil_type)["label"]),
                responses=listed(f"{_(RESPONSES[name])} ({name})" for name in known),
            ),
        )
    return rows("boscem_response_costs", oil_type=oil_type, response=response)


def _band(bands: tuple[Row, ...], gallons: float) -> Row:
    # Rounding lets a volume that was converted from a band's edge stay on it.
    return [row for row in bands if float(row["gal_from_inclusive"]) <= round(gallons, 6)][-1]


def _effectiveness(oil_type: str, response: str) -> float:
    has_own = oil_type == "heavy_oil" and response.startswith("dispersant")
    return modifier("effectiveness", f"{response}_heavy_oil" if has_own else response)
