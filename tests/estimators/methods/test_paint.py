import pytest

from ecomarpol.estimators.methods import paint


def test_the_dry_film_is_the_solids_of_what_reached_the_hull():
    # 0.75 × 0.52 × 0.70
    assert paint.dry_film_mm(0.75, solids_share=0.52, loss_share=0.3) == pytest.approx(0.273)


def test_erosion_of_each_leg():
    # 2440 kg/m³ × 5e-14 s/m × 4000 m² = 4.88e-7 kg for each m²/s.
    lost_kg = paint.eroded_kg(
        [1_048_026, 0], coefficient_s_m=5e-14, dry_density_kg_m3=2440, wetted_area_m2=4000
    )
    assert lost_kg.tolist() == pytest.approx([4.88e-7 * 1_048_026, 0])


def test_a_polishing_rate_and_its_coefficient():
    # 15 kn is 7.7167 m/s, and a mean month 2,629,800 s.
    um_month = 5e-14 * 7.7167**2 * 2_629_800 * 1e6
    assert paint.polishing_um_month(15, coefficient_s_m=5e-14) == pytest.approx(um_month, rel=1e-4)
    found_s_m = paint.erosion_coefficient_s_m(um_month / 1e6, paint.monthly_integral_m2_s(15, 0.5))
    assert found_s_m == pytest.approx(1e-13, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    ("call", "valid"),
    [
        (lambda: paint.wet_film_mm(3, 0), "more than zero"),
        (lambda: paint.dry_film_mm(0.75, solids_share=52, loss_share=0), "from 0 to 1"),
        (lambda: paint.dry_density_kg_m3(1700, solvent_kg_m3=430, solids_share=0), "above 0"),
        (lambda: paint.monthly_integral_m2_s(14, 70), "from 0 to 1"),
        (lambda: paint.erosion_coefficient_s_m(1e-4, 0), "more than zero"),
    ],
)
def test_a_percentage_or_a_zero_is_refused(call, valid):
    with pytest.raises(ValueError, match=valid):
        call()
