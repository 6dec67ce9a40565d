"""Expected values are worked from the formulas in docs/rules.md."""

import pytest

from ecomarpol.estimators.methods import cii


@pytest.mark.parametrize(
    ("cii_type", "capacity", "reference"),
    [
        ("bulk_carrier", 278_999, 4745 * 278_999**-0.622),
        ("bulk_carrier", 400_000, 4745 * 279_000**-0.622),
        ("gas_carrier", 64_999, 8104 * 64_999**-0.639),
        ("gas_carrier", 65_000, 14405e7 * 65_000**-2.071),
        ("general_cargo", 19_999, 588 * 19_999**-0.3885),
        ("general_cargo", 20_000, 31948 * 20_000**-0.792),
        ("lng_carrier", 30_000, 14779e10 * 65_000**-2.673),
        ("lng_carrier", 65_000, 14479e10 * 65_000**-2.673),
        ("lng_carrier", 99_999, 14479e10 * 99_999**-2.673),
        ("lng_carrier", 100_000, 9.827),
        ("vehicle", 29_999, 330 * 29_999**-0.329),
        ("vehicle", 30_000, 3627 * 30_000**-0.590),
        ("vehicle", 70_000, 3627 * 57_700**-0.590),
    ],
)
def test_reference_lines_on_both_sides_of_their_edges(cii_type, capacity, reference):
    assert cii.reference_cii(cii_type, capacity) == pytest.approx(reference)


def test_a_value_on_a_boundary_gets_the_worse_rating():
    assert [cii.rating(attained, [1, 2, 3, 4]) for attained in (0.9, 1, 2, 3, 4)] == list("ABCDE")


def test_the_cut_for_c_reaches_down_to_where_d_begins():
    assert [cii.cut_for_c_pct(attained, [1, 2, 3, 4]) for attained in (2.5, 6)] == [0, 50]


@pytest.mark.parametrize(
    ("call", "valid"),
    [
        (lambda: cii.co2_t({"coal": 1}), "one of HFO, "),
        (lambda: cii.capacity_unit("raft"), "one of bulk_carrier, "),
        (lambda: cii.reference_cii("tanker", -1), "more than zero"),
        (lambda: cii.required_cii(5, 2031), "from 2019 to 2030"),
        (lambda: cii.attained_cii(1, capacity=5000, distance_nm=0), "more than zero"),
    ],
)
def test_a_refusal_says_what_is_valid(call, valid):
    with pytest.raises(ValueError, match=valid):
        call()
