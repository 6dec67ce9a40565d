import random

import numpy as np
import pytest
import searoute

from ecomarpol.common.errors import InvalidInput
from ecomarpol.gis_layers.geography.land import is_on_land
from ecomarpol.gis_layers.geography.ports import ports
from ecomarpol.gis_layers.harbours.search import find_port
from ecomarpol.gis_layers.routes.graph import along_geodesics
from ecomarpol.gis_layers.routes.network import sea_path


def path(start, end, *closed):
    return sea_path(find_port(start)[0], find_port(end)[0], *map(frozenset, closed))


def land_nm(corners):
    points, _ = along_geodesics(corners[:-1], corners[1:], 0.02)
    return is_on_land(*points.T).sum() * 0.02


def test_published_greek_distances():
    assert path("Piraeus", "Heraklion").distance_nm == pytest.approx(174, abs=2)
    beyond_nm = path("Piraeus", "Naxos").distance_nm - path("Piraeus", "Paros").distance_nm
    assert beyond_nm == pytest.approx(11, abs=4)


@pytest.mark.fuzz
def test_greek_routes_stay_at_sea():
    names, rng = list(ports().query("country == 'GR'")["name_el"].dropna()), random.Random(5)
    pairs = [(name, rng.choice([other for other in names if other != name])) for name in names]
    for pair in [*pairs, ("Alexandroupoli", "Aspropyrgos"), ("Piraeus", "Hydra")]:
        # A port's own point may lie ashore, so its step to the water is left out.
        assert land_nm(path(*pair).lon_lat[1:-1]) < 0.1, pair


def test_the_corinth_canal_is_taken_only_if_allowed():
    by_canal, around = path("Piraeus", "Patras", []), path("Piraeus", "Patras")
    assert (by_canal.narrows, around.narrows) == (("Corinth Canal",), ())
    assert by_canal.distance_nm == pytest.approx(102, rel=0.03)  # searoute 1.6.0
    assert around.lon_lat[:, 1].min() < 36.39  # Cape Tainaron


def test_a_through_route_keeps_out_of_the_euripus():
    assert path("Piraeus", "Thessaloniki").narrows == ()
    assert path("Aliveri", "Aidipsos").narrows == ("Euripus Strait",)


@pytest.mark.parametrize(
    ("start", "end", "narrows"),
    [
        ("Piraeus", "Rotterdam", ()),
        ("Singapore", "Piraeus", ("Suez Canal",)),
        ("Yokohama", "USLAX", ()),
        ("USNYC", "USLAX", ("Panama Canal",)),
        ("NZAKL", "Papeete", ()),
    ],
)
def test_long_hauls_agree_with_searoute(start, end, narrows):
    found = path(start, end)
    ends = found.lon_lat[[0, -1]].tolist()
    peer = searoute.searoute(*ends, units="naut", append_orig_dest=True)
    assert found.distance_nm == pytest.approx(peer.properties["length"], rel=0.04)
    assert found.narrows == narrows
    assert np.abs(found.lon_lat[:, 0]).max() <= 180


def test_without_suez_the_way_is_round_africa():
    assert path("Singapore", "Piraeus", ["Suez Canal"]).lon_lat[:, 1].min() < -34.8


def test_a_port_listed_inland_is_refused():
    with pytest.raises(InvalidInput, match="listed inland"):
        path("GRDSD", "Piraeus")
