"""What an oil spill costs, by three models that count different things, and in whose dollars.

Etkin 2000 covers clean-up, and the IMO function clean-up and compensation. BOSCEM covers response
and all damage; it was fitted to US spills and built for inland waters. Never average them.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ecomarpol.common.arrays import Floats
from ecomarpol.estimators.tables import Row, rows, table

ETKIN_PRICE_YEAR = 1999
IMO_PRICE_YEAR = 2009
Category = str | Mapping[str, float]
"""One category of a factor, or the shares of several, which add to 1."""

SHARES_TOLERANCE = 1e-6


def etkin_base_usd1999_per_t(place: str) -> float:
    """Return the mean cost of cleaning up a tonne in a nation or region [US$ of 1999/t].

    Parameters
    ----------
    place
        A name in the table `etkin2000_nation_costs`, such as Greece or Europe.

    References
    ----------
    Etkin, D. S. (2000), Worldwide analysis of marine oil spill cleanup cost factors, as reprinted
    by Avgerinos (NTUA thesis, about 2008).
    """
    return _looked_up(table("etkin2000_nation_costs"), "name", "usd1999_per_t", place)


def etkin_modifier(factor: str, category: Category) -> float:
    """Return the factor on the mean cost for one circumstance of a spill [-].

    Parameters
    ----------
    factor
        `oil_type`, `method`, `location` or `shoreline`.
    category
        One of that factor in the table `etkin2000_modifiers`, or the shares of several.

    References
    ----------
    Etkin, D. S. (2000), Worldwide analysis of marine oil spill cleanup cost factors, as reprinted
    by Avgerinos (NTUA thesis, about 2008).
    """
    tabled = rows("etkin2000_modifiers", factor="shoreline_km" if factor == "shoreline" else factor)
    return _looked_up(tabled, "category", "modifier", category)


def etkin_shoreline_class(length_km: float) -> str:
    """Return the class of a length of oiled shore, such as `8-15`.

    Etkin's classes leave gaps. Where to split those is the project's own choice.

    Parameters
    ----------
    length_km
        Of the shore oiled [km].

    References
    ----------
    Etkin, D. S. (2000), Worldwide analysis of marine oil spill cleanup cost factors, as reprinted
    by Avgerinos (NTUA thesis, about 2008).
    """
    _amounts(length_km, "length_km")
    classes = rows("etkin2000_modifiers", factor="shoreline_km")
    return [row["category"] for row in classes if float(row["lower_inclusive"]) <= length_km][-1]


def etkin_cleanup_usd1999(
    outflow_t: ArrayLike,
    base_usd_t: float,
    modifiers: Iterable[float] = (),
    *,
    monotone: bool = False,
) -> Floats:
    """Return the clean-up cost of each spill [US$ of 1999].

    A tonne costs the nation's mean, times the given modifiers and that of the spill's size. The
    last steps down at the edges of its bands, so 3,400 t costs a third of 3,399 t. That a band
    includes its lower edge, and `monotone`, are the project's own rules.

    Parameters
    ----------
    outflow_t
        Oil spilled [t].
    base_usd_t
        The nation's mean [US$ of 1999/t].
    modifiers
        From `etkin_modifier`, one for each factor [-].
    monotone
        Let a spill cost at least as much as any smaller one.

    References
    ----------
    Etkin, D. S. (2000), Worldwide analysis of marine oil spill cleanup cost factors, as reprinted
    by Avgerinos (NTUA thesis, about 2008).
    """
    tonnes = _amounts(outflow_t, "outflow_t")
    bands = rows("etkin2000_modifiers", factor="spill_size_t")
    edges_t = np.array([float(row["lower_inclusive"]) for row in bands])
    by_size = np.array([float(row["modifier"]) for row in bands])
    band = np.searchsorted(edges_t, tonnes, side="right") - 1
    sized_t = tonnes * by_size[band]
    if monotone:
        floors_t = np.maximum.accumulate(np.append(0, edges_t[1:] * by_size[:-1]))
        sized_t = np.maximum(sized_t, floors_t[band])
    return math.prod(modifiers, start=base_usd_t) * sized_t


def imo_cost_usd2009(outflow_t: ArrayLike, *, usd_at_1_t: float, exponent: float) -> Floats:
    """Return the cost of clean-up and compensation for each spill [US$ of 2009].

    The curve is concave, so price each outflow case and then average: the price of the mean outflow
    is too high.

    Parameters
    ----------
    outflow_t
        Oil spilled [t].
    usd_at_1_t
        The cost of a spill of one tonne [US$ of 2009]; the IMO's is 67,275.
    exponent
        On the tonnes [-]; the IMO's is 0.5893.

    References
    ----------
    IMO, Revised FSA Guidelines, MSC-MEPC.2/Circ.12, appendix 7. Recalled and unconfirmed: the text
    could not be consulted.
    """
    return usd_at_1_t * _amounts(outflow_t, "outflow_t") ** exponent


class BoscemParts(NamedTuple):
    """A rate or a cost, for each of the three things that BOSCEM prices."""

    response: float
    socioeconomic: float
    environmental: float


def boscem_rates_usd_gal(gallons: float, oil_type: str, response: str) -> BoscemParts:
    """Return the base rates [US$/gal]. A spill's band of size sets them for its whole volume.

    Parameters
    ----------
    gallons
        Oil spilled [US gal].
    oil_type, response
        As in the table `boscem_response_costs`, such as `crude` and `mechanical_10`.

    References
    ----------
    Etkin, D. S. (2004), Modeling oil spill response and damage costs (EPA BOSCEM), as reprinted by
    Avgerinos (NTUA thesis, about 2008).
    """
    _amounts(gallons, "gallons")

    def rate(bands: Sequence[Row], column: str) -> float:
        # Rounding lets a volume that was converted from a band's edge stay on it.
        reached = [row for row in bands if float(row["gal_from_inclusive"]) <= round(gallons, 6)]
        return float(reached[-1][column])

    if not (responding := rows("boscem_response_costs", oil_type=oil_type, response=response)):
        pairs = {f"{row['oil_type']}/{row['response']}" for row in table("boscem_response_costs")}
        raise ValueError(f"oil_type/response must be one of {', '.join(sorted(pairs))}")
    damage = rows("boscem_damage_costs", oil_type=oil_type)
    return BoscemParts(
        rate(responding, "usd_per_gal"),
        rate(damage, "socioeconomic_usd_per_gal"),
        rate(damage, "environmental_usd_per_gal"),
    )


def boscem_modifier(factor: str, category: Category) -> float:
    """Return the factor on a base rate for a kind of site [-].

    Parameters
    ----------
    factor
        `medium`, `socioeconomic`, `freshwater` or `wildlife`.
    category
        One of that factor in the table `boscem_modifiers`, or the shares of several.

    References
    ----------
    Etkin, D. S. (2004), Modeling oil spill response and damage costs (EPA BOSCEM), as reprinted by
    Avgerinos (NTUA thesis, about 2008).
    """
    return _looked_up(rows("boscem_modifiers", factor=factor), "category", "modifier", category)


def boscem_effectiveness(oil_type: str, response: str) -> float:
    """Return the factor for the effect of a response [-].

    Avgerinos puts it in place of the medium's. That counts the effect twice, and serves only to
    reproduce his figures.

    Parameters
    ----------
    oil_type, response
        As for `boscem_rates_usd_gal`.

    References
    ----------
    Etkin, D. S. (2004), Modeling oil spill response and damage costs (EPA BOSCEM), as reprinted by
    Avgerinos (NTUA thesis, about 2008).
    """
    has_own = oil_type == "heavy_oil" and response.startswith("dispersant")
    return boscem_modifier("effectiveness", f"{response}_heavy_oil" if has_own else response)


def boscem_cost_usd(
    gallons: float,
    rates_usd_gal: BoscemParts,
    *,
    medium: float,
    socioeconomic: float,
    freshwater: float,
    wildlife: float,
) -> BoscemParts:
    """Return the costs of response and of both kinds of damage [US$]. The total is their sum.

    Parameters
    ----------
    gallons
        Oil spilled [US gal].
    rates_usd_gal
        From `boscem_rates_usd_gal` [US$/gal].
    medium, socioeconomic, freshwater, wildlife
        From `boscem_modifier` [-].

    References
    ----------
    Etkin, D. S. (2004), Modeling oil spill response and damage costs (EPA BOSCEM), as reprinted by
    Avgerinos (NTUA thesis, about 2008).
    """
    return BoscemParts(
        gallons * rates_usd_gal.response * medium,
        gallons * rates_usd_gal.socioeconomic * socioeconomic,
        gallons * rates_usd_gal.environmental * (freshwater + wildlife) / 2,
    )


@cache
def consumer_prices() -> Mapping[int, float]:
    """Return the US consumer price index by year [-].

    References
    ----------
    US Bureau of Labor Statistics, CPI-U, yearly means of the monthly series.
    """
    return MappingProxyType({int(row["year"]): float(row["cpi_u"]) for row in table("us_cpi")})


def price_factor(from_year: int, to_year: int) -> float:
    """Return what a dollar of one year is worth in dollars of another [-].

    Parameters
    ----------
    from_year, to_year
        Calendar years that `consumer_prices` has.

    References
    ----------
    US Bureau of Labor Statistics, CPI-U, yearly means of the monthly series.
    """
    index = consumer_prices()
    if from_year not in index or to_year not in index:
        raise ValueError(f"from_year and to_year must be from {min(index)} to {max(index)}")
    return index[to_year] / index[from_year]


def _amounts(given: ArrayLike, name: str) -> Floats:
    values = np.asarray(given, dtype=float)
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise ValueError(f"{name} must be finite, and zero or more")
    return values


def _looked_up(tabled: Sequence[Row], key: str, column: str, category: Category) -> float:
    """Return a category's value, or the weighted mean of several."""
    cells = {row[key]: row[column] for row in tabled}
    shares = {category: 1.0} if isinstance(category, str) else category
    if shares.keys() - cells.keys():
        raise ValueError(f"the {key} must be one of {', '.join(cells)}; got {category}")
    if abs(sum(shares.values()) - 1) > SHARES_TOLERANCE or min(shares.values()) < 0:
        raise ValueError(f"shares must be from 0 to 1, and add to 1; got {category}")
    return sum(share * float(cells[name]) for name, share in shares.items())
