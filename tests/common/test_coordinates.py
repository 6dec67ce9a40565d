import pytest

from ecomarpol.common.tables import read_degrees


@pytest.mark.parametrize("side", ["S", " w", "South", "WEST", "W.", "Δ", "Δυτικά", "ΝΟΤΙΟ"])
def test_south_and_west_are_negative_however_written(side):
    assert read_degrees(["37.5", "-37.5"], [side, side]).tolist() == [-37.5, -37.5]


@pytest.mark.parametrize("side", ["N", "e", "North", "East", "Α", "Βόρεια", "Ν", ""])
def test_other_sides_keep_the_sign(side):
    assert read_degrees(["37.5", "-37.5"], [side, side]).tolist() == [37.5, -37.5]
