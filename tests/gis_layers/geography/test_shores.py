"""Each position was chosen beside a shore whose island and country any atlas shows."""

import numpy as np
import pytest

from ecomarpol.common.language import using_language
from ecomarpol.gis_layers.geography import land
from ecomarpol.gis_layers.geography.ports import port_rows
from ecomarpol.gis_layers.geography.shores import SHORES_PATH, stretches


def named(lon, lat):
    (stretch,) = stretches(lon, lat)
    return stretch.name(lon, lat), stretch.country


@pytest.mark.parametrize(
    ("lon", "lat", "name", "country"),
    [
        (24.72, 37.635, "Gyaros", "Greece"),
        (24.115, 37.70, "Makronisos", "Greece"),  # Lavrio is 3 nm off, on the mainland
        (29.59, 36.155, "Kastellorizo", "Greece"),
        (25.16, 35.345, "Heraklion, Crete", "Greece"),
        (-5.73, -15.925, "Saint Helena", "Saint Helena"),
        (159.08, -31.53, "Lord Howe Island", "Australia"),
        (14.24, 40.557, "Capri", "Italy"),  # by its port
    ],
)
def test_shore_takes_its_island_or_a_port_on_it(lon, lat, name, country):
    assert named(lon, lat) == (name, country)


@pytest.mark.parametrize(
    ("lon", "lat", "country", "across"),
    [
        (27.28, 36.955, "Turkey", "Kos"),
        (27.03, 37.665, "Turkey", "Samos"),
        (19.99, 39.77, "Albania", "Corfu"),
        (-117.124, 32.52, "Mexico", "Imperial Beach"),
        (26.38, 40.15, "Turkey", "anakkale"),  # the European side of the Dardanelles
    ],
)
def test_shore_is_not_named_across_water_or_a_border(lon, lat, country, across):
    name, found = named(lon, lat)
    assert found == country
    assert across not in name


def test_shore_without_a_name_has_its_position_and_country_in_either_language():
    assert named(12.0, -18.5)[0] == "latitude -18.500°, longitude 12.000° (Namibia)"
    with using_language("el"):
        assert named(12.0, -18.5)[0].endswith("(Ναμίμπια)")
        assert named(24.72, 37.635) == ("Γυάρος", "Ελλάδα")


def test_islet_between_two_countries_is_given_to_neither():
    assert set(named(27.15, 37.05)[1].split(" or ")) == {"Greece", "Turkey"}


def test_longitudes_may_run_past_180():
    assert named(180.1, -16.85)[1] == "Fiji"


def test_stored_rows_are_those_of_the_bundled_land_and_ports():
    with np.load(SHORES_PATH) as file:
        assert len(file["mass_steps"]) == len(land.outlines("detailed").polygon_offsets) - 1
        assert file["port_count"] == len(port_rows())
