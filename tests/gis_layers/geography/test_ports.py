import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pyproj import Geod

from ecomarpol.common.errors import InvalidInput
from ecomarpol.gis_layers.geography.ports import nearest_port, ports


def test_nearest_port_agrees_with_measuring_to_every_port():
    rng = np.random.default_rng(5)
    lon = np.r_[180, -179.9, 0, 0, rng.uniform(-180, 180, 30), rng.uniform(19, 29, 30)]
    lat = np.r_[-17, -18, 90, -90, rng.uniform(-80, 80, 30), rng.uniform(34, 41, 30)]
    port_lon, port_lat = ports().get_coordinates().to_numpy().T
    ones, geod = np.ones(len(port_lon)), Geod(ellps="WGS84")
    expected_m = [
        geod.inv(x * ones, y * ones, port_lon, port_lat)[2].min()
        for x, y in zip(lon, lat, strict=True)
    ]
    assert nearest_port(lon, lat).distance_nm * 1852 == pytest.approx(expected_m, abs=1)


def test_a_ship_off_heraklion_is_nearest_to_heraklion():
    found = nearest_port(25.15, 35.37)
    # The World Port Index puts it at 35°21' N 25°09' E.
    expected_m = Geodesic.WGS84.Inverse(35.37, 25.15, 35.35, 25.15)["s12"]
    assert ports()["locode"].iloc[found.row].tolist() == ["GRHER"]
    assert found.distance_nm * 1852 == pytest.approx([expected_m])


def test_limit_applies_to_the_geodesic_not_the_chord():
    # Over 1,500 nm a chord is 12 nm shorter.
    (distance_nm,) = nearest_port(-123.4, -48.9).distance_nm
    beyond = nearest_port(-123.4, -48.9, limit_nm=distance_nm - 1)
    assert (beyond.row.tolist(), beyond.distance_nm.tolist()) == ([-1], [np.inf])
    assert nearest_port(-123.4, -48.9, limit_nm=distance_nm + 1).row[0] >= 0


def test_bad_limit_is_refused():
    with pytest.raises(InvalidInput, match="more than zero"):
        nearest_port(25, 36, limit_nm=-1)


def test_merge_keeps_every_port_of_the_world_port_index():
    assert ports()["source"].str.contains("World Port Index").sum() == 3802


def test_greek_flags_are_those_of_the_index_and_its_no_is_not_known():
    # Counted in WPI150.csv, which has 57 Greek ports.
    greek = ports().query("country == 'GR' and source.str.contains('World Port Index')")
    assert len(greek) == 57
    assert greek["garbage_reception"].value_counts().to_dict() == {"yes": 19}
    assert (greek["dirty_ballast_reception"] == "yes").sum() == 11


def test_ports_known_only_to_unlocode_claim_no_facility():
    flags = ports().query("source == 'UN/LOCODE'").filter(regex="_reception$|_terminal$")
    assert flags.shape[1] == 5
    assert flags.isna().all(axis=None)


def test_a_port_of_both_lists_appears_once():
    piraeus = ports().query("locode == 'GRPIR'")
    assert piraeus[["name", "other_name"]].to_numpy().tolist() == [["Piraeus", "Piraievs"]]


def test_aden_has_an_oil_terminal():
    assert ports().query("locode == 'YEADE'")["oil_terminal"].tolist() == ["yes"]
