"""Index A against Avgerinos's printed sums, and the step from casualties to spills."""

import numpy as np
import pytest

from ecomarpol.estimators.methods import spill_risk
from ecomarpol.estimators.methods.spill_cost import etkin_cleanup_usd1999

WORLD = spill_risk.Shares(909 / 6953, 1465 / 6939, 1513 / 6939)  # Levantis's counts


def test_the_index_of_the_reference_tanker_near_shore():
    def usd(tonnes):
        return etkin_cleanup_usd1999(tonnes, 8530.29, [1.46, 0.55, 1.53, 0.92])

    yearly = spill_risk.expected_per_year(
        spill_risk.reference_spills(), usd, f_collision=0.0296, f_grounding=0.0173
    )
    # His sums are of rounded terms.
    bottom = 0.4 * 10_005.47 + 0.5 * 16_769.79 + 0.1 * 21_072.69
    assert yearly == pytest.approx((23_116.73, bottom), rel=1e-4)
    assert spill_risk.index_a(yearly) == pytest.approx(17_943.31, rel=1e-4)


def test_each_case_is_priced_before_averaging():
    spills = spill_risk.Spills(np.array([0.75, 0.25]), np.array([0.0, 400.0]))
    assert spills.mean(np.sqrt) == 0.25 * 20
    assert spills.mean(spill_risk.is_spill) == 0.25


def test_kappa_is_the_observed_spills_over_the_modelled():
    # The reference tanker spills after 22.678 % of collisions and 21.666 % of groundings.
    modelled = 909 * (WORLD.collision * 0.22678 + WORLD.grounding * 0.21666)
    scale = 193 / 309 / modelled
    kappa = spill_risk.fitted_kappa(10, 193 / 309, 6953, spill_risk.world_casualty_shares())
    # 4.7954 to 18.390 is the exact Poisson interval of 10.
    assert kappa == pytest.approx((10 * scale, 4.7954 * scale, 18.390 * scale), rel=1e-4)


def test_a_regions_own_share_of_tankers_leaves_less_for_the_others():
    own = spill_risk.Shares(0.5, WORLD.collision, WORLD.grounding)
    assert spill_risk.matching_share(own, "tanker", "collision") == pytest.approx(0.5 * 1465 / 6939)
    before, after = (spill_risk.matching_share(one, "container", None) for one in (WORLD, own))
    assert after / before == pytest.approx(0.5 / (1 - 909 / 6953))
