"""Services that misbehave, and what must survive them."""

import gzip
import time

import pandas as pd
import pytest
import shapely
from flask import Response, redirect, request

from ecomarpol.gis_layers.importing.conforming import conform
from ecomarpol.gis_layers.importing.storing import store_standard
from support.services import collection, feature, mock_services, ows_error

FARMS = "emodnet-finfish"
GREEK_FARMS = 298  # the distinct site_id of the real answer's 300 Greek rows
FARM = feature(shapely.Point(23.5, 37.9), site_id="A")
ONE_FARM = collection([FARM], numberMatched=1)


def broken_off():
    return Response(iter([b'{"features": [']), headers={"Content-Length": "999"})


def silent():
    time.sleep(0.5)
    return ONE_FARM


def trickle():
    return Response(time.sleep(0.02) or b" " for _ in range(500))


def packed_spaces():
    return Response(gzip.compress(b" " * 10**7), headers={"Content-Encoding": "gzip"})


def endless():
    return collection([feature(shapely.Point(23, 37), site_id=request.args["startIndex"])])


def import_farm(store, **options):
    table = pd.DataFrame({"name": ["Mine"], "longitude": [23.0], "latitude": [37.0]})
    about = {"source": "mine.csv", "licence": "", "date": ""}
    store_standard(store, "fish-farms", conform(table, "fish-farms"), **about, **options)


@pytest.mark.parametrize(
    ("answers", "limits", "said"),
    [
        ([lambda: ows_error("Unknown namespace")], {}, "Unknown namespace"),
        ([lambda: ows_error("Illegal property", 400)], {}, "HTTP 400. Illegal property"),
        ([{"error": {"code": 400, "message": "Invalid query"}}], {}, "400 Invalid query"),
        ([("<html><style>p{}</style><p>Back soon</html>", 503)], {}, "HTTP 503. Back soon."),
        ([""], {}, "empty reply"),
        ([{"features": [7]}], {}, "not a GeoJSON"),
        ([collection([], numberMatched=0)], {}, "has nothing"),
        ([collection([FARM], numberMatched=2), collection([])], {}, "2 rows but sent 1"),
        ([collection([FARM], numberMatched=2), ("", 500)], {}, "HTTP 500"),
        ([collection([FARM], numberMatched="unknown")], {}, "ignores paging"),
        ([collection([feature(None, site_id="A")], numberMatched=1)], {}, "has a position"),
        ([ONE_FARM | {"features": [FARM | {"properties": {"ref": 1}}]}], {}, "columns are: ref"),
        ([ONE_FARM | {"crs": {"properties": {"name": "EPSG:0"}}}], {}, "unknown CRS"),
        ([broken_off], {}, "broke off"),
        ([silent], {"timeout_s": 0.05}, "timed out"),
        ([trickle], {"total_s": 0.2}, "limits.total_s"),
        ([packed_spaces], {"size_mb": 1}, "limits.size_mb"),
        ([endless], {"pages": 3}, "limits.pages"),
        ([lambda: redirect(request.url)], {}, "redirects more than"),
    ],
)
def test_a_bad_answer_is_explained_and_changes_nothing(
    sync, services, store, answers, limits, said
):
    import_farm(store)
    before = store.view()["fish-farms"].version
    services.script(FARMS, *answers)

    outcome = sync(FARMS, limits=limits, replace_imported=True)

    assert said in outcome.detail
    assert outcome.status == ("empty" if said == "has nothing" else "failed")
    assert store.view()["fish-farms"].version == before


def test_an_error_page_is_not_taken_for_a_table(sync, services):
    services.script("noaa-incidents", "<html>Down, for maintenance\nSorry, again</html>")
    assert "other than a table: Down" in sync("noaa-incidents").detail


def test_a_message_with_a_comma_is_not_taken_for_an_empty_table(sync, services):
    services.script("noaa-incidents", "Gone, sorry")
    assert "lacks the columns lon and lat" in sync("noaa-incidents").detail


def test_a_separator_at_each_rows_end_shifts_no_column(sync, services, rows):
    services.script("noaa-incidents", "id,lat,lon\n1,37,23,\n")
    sync("noaa-incidents")
    assert rows("noaa-incidents").geometry.tolist() == [shapely.Point(23, 37)]


def test_a_service_that_has_stopped_is_named(sync, real_data):
    with mock_services(real_data) as stopped:
        pass
    assert "could not be reached" in sync(FARMS, emodnet_finfish={"url": stopped.url}).detail


@pytest.mark.parametrize("fault", [("", 503), ("", 429, {"Retry-After": "86400"}), broken_off])
def test_a_passing_fault_is_retried(sync, services, fault):
    services.script(FARMS, fault, fault, ONE_FARM)
    assert sync(FARMS).features == 1


def test_retries_back_off_and_end(sync, services, monkeypatch):
    waits_s = []
    monkeypatch.setattr("urllib3.util.retry.time.sleep", waits_s.append)
    services.script(FARMS, ("", 503))

    sync(FARMS, limits={"retries": 4, "backoff_s": 2, "longest_wait_s": 10})

    assert len(services.asked[FARMS]) == 5
    assert waits_s == [4, 8, 10]  # none before the first retry, then 2 × 2ⁿ up to the longest


def test_a_refusal_is_not_retried(sync, services):
    services.script(FARMS, ("", 403))
    sync(FARMS)
    assert len(services.asked[FARMS]) == 1


def test_a_redirect_on_the_same_host_is_followed(sync, services):
    services.script(FARMS, lambda: redirect(request.full_path.replace(FARMS, "moved")))
    assert sync(FARMS).features == GREEK_FARMS


def test_neither_a_redirect_nor_a_next_link_leaves_the_host(sync, services, real_data):
    with mock_services(real_data) as other:
        services.script(FARMS, lambda: redirect(f"{other.url}/x/wfs"))
        link = {"rel": "next", "href": f"{other.url.removeprefix('http:')}/x"}
        services.script("cerulean", collection([FARM], links=[link]))
        services.script(
            "eea-natura", lambda: redirect(request.url.replace("127.0.0.1", "localhost"))
        )

        outcomes = sync(FARMS, "cerulean", "eea-natura")

    assert all("another host" in outcome.detail for outcome in outcomes.values())
    assert not other.asked


def test_a_failing_source_keeps_its_rows_while_another_renews_the_layer(
    sync, services, store, rows
):
    sync("protected-areas")
    renamed = feature(shapely.box(24, 36, 25, 37), sitename="New")
    services.script("emodnet-protected", ("", 500))
    services.script("ypen-protected", collection([renamed], numberMatched=1))

    outcomes = sync("protected-areas")

    assert [one.status for one in outcomes.values()] == ["failed", "synced"]
    assert rows("protected-areas")["name"].tolist() == ["Invented park", "New"]
    assert store.view()["protected-areas"].dataset.licence == "CC BY 4.0; CC BY-SA 4.0"


def test_two_sources_of_the_same_sites_do_not_double_them(sync, rows):
    sync("ypen-natura", "eea-natura")
    assert len(rows("natura-sites")) == 60


def test_an_imported_layer_is_replaced_only_when_asked_and_stays_private(
    sync, services, store, rows
):
    import_farm(store, is_private=True)

    assert sync(FARMS).status == "skipped"
    assert not services.asked
    assert rows("fish-farms")["name"].tolist() == ["Mine"]

    sync(FARMS, replace_imported=True)
    assert len(rows("fish-farms")) == GREEK_FARMS
    assert store.view()["fish-farms"].layer.is_empty


def test_an_import_made_during_a_sync_survives_it(sync, services, store, rows):
    services.script(FARMS, lambda: import_farm(store) or ONE_FARM)
    assert sync(FARMS).status == "skipped"
    assert rows("fish-farms")["name"].tolist() == ["Mine"]
