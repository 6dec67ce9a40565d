"""The IMO's barge without any form, and the regulations' formulas in calculations stated here."""

import numpy as np
import pytest

from ecomarpol.estimators.methods import outflow_guidelines as guidelines
from ecomarpol.estimators.methods import outflow_regulation12a as regulation12a
from ecomarpol.estimators.methods import outflow_regulation23 as regulation23
from ecomarpol.estimators.methods.outflow_damage import DENSITIES, TooIntricate, damage_groups
from ecomarpol.estimators.methods.outflow_ship import Box, Compartment, LoadedShip


def barge(*compartments):
    """The hull of MEPC.66(37)'s appendix, with 5 kPa of inert gas."""
    return LoadedShip(100, 40, 20, 9, 33_949, 1.025, 0.9, 5, compartments)


def test_a_stranded_tank_drains_to_hydrostatic_balance():
    tank = Compartment("CO1", (Box(20, 35, 2, 38, 2, 20),), 0.99, 0.98)
    oil_head_m = (1.025 * 7 - 5 / 9.81) / 0.9
    lost_m3 = 0.99 * 15 * 36 * (0.98 * 18 - oil_head_m)
    assert barge(tank).balance(tank, 0) == pytest.approx((lost_m3, 2 + (oil_head_m + 7) / 2))


@pytest.mark.parametrize("name", DENSITIES)
def test_each_density_integrates_to_one(name):
    assert DENSITIES[name].cumulative(np.array(1.0)) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("ratio", [0.02, 0.07, 0.2, 0.5])
def test_regulation_23s_penetrations_are_the_integrals_of_the_guidelines(ratio):
    stops = regulation23.stops_within_side(ratio), regulation23.stops_within_bottom(ratio)
    assert stops == pytest.approx([float(DENSITIES[one].cumulative(ratio)) for one in ("s3", "b3")])


def test_the_index_weighs_the_three_parameters():
    reference = guidelines.reference_parameters("1995", 60_000)
    assert reference == (0.81, 0.014, 0.104)  # as tabled
    worse = guidelines.Parameters(0.405, 0.038, 0.233)  # which halves each term
    assert guidelines.prevention_index(worse, reference) == pytest.approx(0.5)


def test_an_unknown_edition_is_refused():
    with pytest.raises(ValueError, match="'1995' or '2003'"):
        guidelines.edition_tides(2003, 9)


def test_too_many_faces_are_refused():
    boxes = tuple(Box(x / 2, x / 2 + 0.25, 0, 40, 0, 20) for x in range(126))
    with pytest.raises(TooIntricate, match="250 faces"):
        damage_groups(barge(Compartment("A", boxes, 0.99, 0.98)), "side")


@pytest.mark.parametrize(("fuel_m3", "limit"), [(1000, 0.0157 - 0.00114), (9000, 0.01)])
def test_fuel_limit(fuel_m3, limit):
    assert regulation12a.outflow_limit(fuel_m3) == pytest.approx(limit)


@pytest.mark.parametrize(
    ("cargo_m3", "is_combination", "limit"),
    [
        (150_000, False, 0.015),
        (300_000, False, 0.0135),
        (500_000, False, 0.012),
        (50_000, True, 0.021),
        (150_000, True, 0.018),
    ],
)
def test_cargo_limit(cargo_m3, is_combination, limit):
    found = regulation23.outflow_limit(cargo_m3, is_combination_carrier=is_combination)
    assert found == pytest.approx(limit)


@pytest.mark.parametrize(
    ("fuel_m3", "tank_m3", "w_m"),
    [(1000, 400, 0.76), (1000, 500, 1), (4000, 400, 0.88), (16_000, 400, 1.3), (40_000, 400, 2)],
)
def test_side_clearance(fuel_m3, tank_m3, w_m):
    assert regulation12a.side_clearance_m(fuel_m3, tank_m3) == pytest.approx(w_m)


@pytest.mark.parametrize(("needed_m", "least_m"), [(1.234, 1.24), (0.3, 0.3), (0, 0), (3.01, None)])
def test_least_spacing_is_the_next_centimetre(needed_m, least_m):
    assert (
        guidelines.least_spacing_m(lambda spacing_m: 1 + (spacing_m - needed_m), [1, 2, 3])
        == least_m
    )
