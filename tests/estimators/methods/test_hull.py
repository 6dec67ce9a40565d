import pytest

from ecomarpol.estimators.methods import hull


def test_the_three_formulas_on_the_kcs_container_ship():
    # Lpp 230 m, Lwl 232.5 m, T 10.8 m and 52,030 m³, whose cube root is 37.332 m.
    assert hull.denny_mumford_m2(230, 10.8, 52_030) == pytest.approx(4222.8 + 4817.6, abs=0.1)
    froude_m2 = hull.froude_m2(230, 52_030, length_factor=0.485)
    assert froude_m2 == pytest.approx(4738.6 + 4164.4, abs=0.1)
    schneekluth_m2 = hull.schneekluth_bertram_m2(232.5, 52_030, length_factor=0.5)
    assert schneekluth_m2 == pytest.approx((126.93 + 116.25) * 37.332, abs=0.2)


def test_the_area_from_the_deadweight_follows_the_group():
    assert hull.moser_m2("container", 50_000) == pytest.approx(5.39 * 50_000**0.698)


def test_impossible_hulls_are_refused():
    with pytest.raises(ValueError, match="more than zero"):
        hull.froude_m2(230, -1, length_factor=0.485)
    with pytest.raises(ValueError, match="one of bulk_carrier, tanker"):
        hull.moser_m2("raft", 10)
