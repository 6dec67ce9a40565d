"""Requests just past each limit, on a real server that has little memory and CPU time to spare.

Without its guard, several of these take minutes or gigabytes, and the system ends the server.
"""

import gzip
import json
import math
import sqlite3
from contextlib import closing
from random import Random

import psutil
import pytest
import requests

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.web.access import admin_secret
from support.logs import BASE, BASE_POINTS, as_bytes, gpx, zipped
from support.netcdf import declared
from support.server import PATIENCE_S, serving, wait_for
from support.voyages import FERRY

pytestmark = pytest.mark.process

SPARE_BYTES, SPARE_CPU_S = 10**9, 60
UPLOAD_MB = 10
HULL = {"L": 200, "B": 32, "D": 18, "draught": 12}
TRIP = FERRY | {"distance_nm": 100}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    with serving(folder, "--max-upload-mb", str(UPLOAD_MB)) as server:
        process = psutil.Process(server.process.pid)
        worker = paused_worker(process, folder / "data")
        process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + SPARE_BYTES,) * 2)
        process.rlimit(psutil.RLIMIT_CPU, (int(sum(process.cpu_times())) + SPARE_CPU_S,) * 2)
        try:
            yield Site(server.url, folder / "data")
        finally:
            worker.kill()


def paused_worker(server, data_dir):
    """Jobs then stay queued. Holding the queue meanwhile keeps it from being paused with it."""
    (worker,) = wait_for(
        lambda: [one for one in server.children() if "server.worker" in " ".join(one.cmdline())],
        "the worker to start",
    )
    with closing(sqlite3.connect(data_dir / "queue.db", timeout=PATIENCE_S)) as queue:
        queue.execute("BEGIN EXCLUSIVE")
        worker.suspend()
        wait_for(lambda: worker.status() == psutil.STATUS_STOPPED, "the worker to pause")
    return worker


class Site:
    def __init__(self, url, data_dir):
        self.url, self.data_dir = url, data_dir
        self.admin = {"Authorization": f"Bearer {admin_secret(data_dir)}"}

    def ask(self, method, path, **sent):
        return requests.request(method, self.url + path, timeout=PATIENCE_S, **sent)

    def estimate(self, name, **sent):
        return self.ask("POST", f"/api/v1/estimators/{name}", **sent)


def assert_refused(answer, words, statuses=(413, 422)):
    assert answer.status_code in statuses, answer.text[:500]
    assert words in answer.json()["detail"][:1000]


def compact(inputs):
    return json.dumps(inputs, separators=(",", ":"))


def ring(corners):
    return {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}


def collection(outlines):
    return {"type": "FeatureCollection", "features": [{"geometry": one} for one in outlines]}


def scribble(corners, span_deg):
    random = Random(1)
    return [
        [24 + random.random() * span_deg, 36 + random.random() * span_deg] for _ in range(corners)
    ]


def comb(teeth, height_deg):
    """Edges that never cross, side by side, each as tall as the whole."""
    tips = [[round(24 + n / 10**5, 5), 30 + height_deg * (n % 2)] for n in range(2 * teeth + 1)]
    return [*tips, [tips[-1][0], 29], [24, 29]]


def star(spikes):
    """Edges that never cross, though a quarter of their boxes meet each other's."""
    turns = (math.pi * n / spikes for n in range(2 * spikes))
    return [
        [radius * math.cos(turn), radius * math.sin(turn)]
        for turn, radius in zip(turns, [0.01, 10] * spikes, strict=True)
    ]


def accidents(count, place=lambda n: (24.001, 36)):
    rows = ("2010-01-15,{},{}\n".format(*place(n)) for n in range(count))
    return "date,lon,lat\n" + "".join(rows)


def tanks(along, across, up):
    def faces(number, count, size_m):
        return [number * size_m / count, (number + 1) * size_m / count]

    boxes = (
        [*faces(x, along, 200), *faces(y, across, 32), *faces(z, up, 18)]
        for x in range(along)
        for y in range(across)
        for z in range(up)
    )
    compartments = [{"name": n, "filling": 0.9, "boxes": box} for n, box in enumerate(boxes)]
    return {"ship": HULL | {"compartments": compartments}}


def ported(count, routes):
    return [FERRY | {"from": "Piraeus", "to": f"Port {n % routes}"} for n in range(count)]


def on_polygons(polygons):
    return {"regions": "polygons", "grid_deg": None, "polygons": polygons}


def drawn(corners):
    return {"port": None, "radius_km": None, "polygon": corners}


SQUARE = ring([[23, 35], [25, 35], [25, 37], [23, 37]])
DOCUMENTS = {
    "size": (lambda: " " * 5_000_001, "5 MB"),
    "TOML size": (lambda: "a=1\n#".ljust(1_000_001, "#"), "1,000,000 characters"),
    "nesting": (lambda: '{"a":' * 21 + "1" + "}" * 21, "20 deep"),
    "endless nesting": (lambda: '{"a":' + "[" * 10**6, "20 deep"),
    "dotted key": (lambda: "a." * 100_000 + "a=1", "20 deep"),
    "dotted key after quotes": (lambda: 'x={a="""q"q""",' + "b." * 100_000 + 'b="c"}', "20 deep"),
    "names": (lambda: compact(dict.fromkeys(range(1001), 1)), "1,000 names"),
    "text": (lambda: compact({"a": "a" * 100_001}), "100,000 characters"),
    "digits": (lambda: compact({"cargo_loaded_t": "1" * 99_999 + "x"}), "Must be a number"),
}
INPUTS = {
    "coefficients": (
        "ballast",
        lambda: {"coefficients": dict.fromkeys(range(501), 1)},
        "500 entries",
    ),
    "choices": ("regional-risk", lambda: {"zone_id": ["baltic"] * 101}, "100 entries"),
    "segments": (
        "air-emissions",
        lambda: {"segments": [{"phase": "sea", "hours": 1}] * 10_001},
        "10000 entries",
    ),
    "calls": ("route-footprint", lambda: {"route": {"ports": ["Piraeus"] * 33}}, "30 entries"),
    "speeds": (
        "antifouling-erosion",
        lambda: {"track_s_kn": [[s, 1] for s in range(100_001)]},
        "100000 entries",
    ),
    "sentences": ("antifouling-erosion", lambda: {"nmea": ["$"] * 100_001}, "100000 entries"),
    "fuels": (
        "eu-compliance",
        lambda: {"fuels": [{"eu_fuel_class": "HFO", "tonnes": 1}] * 1001},
        "1000 entries",
    ),
    "fleet rows": ("fleet", lambda: {"rows": [TRIP] * 50_001}, "50000 entries"),
    "fleet faults": (
        "fleet",
        lambda: {"rows": [TRIP] + [TRIP | {"size": -1}] * 10_001},
        "10,000 faults",
    ),
    "rows with ports": ("fleet", lambda: {"rows": ported(2001, 1)}, "2,000 rows with ports"),
    "routes": ("fleet", lambda: {"rows": ported(201, 201)}, "200 distinct routes"),
    "tanks along": (
        "oil-outflow",
        lambda: {"ship": {"preset": "vlcc", "tanks_along": 21}},
        "20 or less",
    ),
    "tanks across": (
        "oil-outflow",
        lambda: {"ship": {"preset": "vlcc", "tanks_across": 5}},
        "4 or less",
    ),
    "compartments": ("oil-outflow", lambda: tanks(401, 1, 1), "400 entries"),
    "boxes": ("fuel-tank-outflow", lambda: {"tanks": {"A": [[0, 1] * 3] * 401}}, "400 boxes"),
    "faces": ("oil-outflow", lambda: tanks(250, 1, 1), "250 different positions"),
    "damage groups": ("oil-outflow", lambda: tanks(200, 2, 1), "30,000 damage groups"),
    "steps": ("oil-outflow", lambda: {"options": {"steps": {"s1": 1001, "b1": 1}}}, "1000 or less"),
    "tides": ("oil-outflow", lambda: {"options": {"tides": [[1, 1 / 7]] * 7}}, "1 to 6 falls"),
    "layouts": ("outflow-sweep", lambda: {"layouts": [f"{n}x2" for n in range(1, 9)]}, "7 entries"),
    "spacings": ("outflow-sweep", lambda: {"spacing_count": 22}, "21 or less"),
    "sizes": ("accident-risk", lambda: {"thresholds_t": list(range(1, 12))}, "1 to 10 sizes"),
    "polygons": (
        "accident-risk",
        lambda: on_polygons(collection([SQUARE] * 2001)),
        "2,000 polygon",
    ),
    "vertices": (
        "accident-risk",
        lambda: on_polygons(ring([[1, 1], [2, 1], [2, 2]] * 100_000)),
        "300,000 vertices",
    ),
    "crossings": ("accident-risk", lambda: on_polygons(ring(scribble(20_000, 5))), "tangled"),
    "near edges": ("accident-risk", lambda: on_polygons(ring(star(4000))), "tangled"),
    "corners": ("area-report", lambda: drawn(scribble(2001, 1)), "2000 entries"),
    "drawn crossings": ("area-report", lambda: drawn(scribble(2000, 0.5)), "tangled"),
    "span": ("area-report", lambda: drawn([[20, 10], [21, 10], [20, 38]]), "3,000 km"),
    "perimeter": ("area-report", lambda: drawn(comb(50, 10)), "1,000 degrees"),
    "particles": ("drift", lambda: {"particles": 10_001}, "10000 or less"),
    "hours": ("drift", lambda: {"duration_h": 721}, "720 or less"),
    "particle steps": ("drift", lambda: {"particles": 1001, "duration_h": 720}, "1,000 particles"),
}
TABLES = {
    "fleet": (
        "fleet",
        lambda: ("ship_type,size,distance_nm\n" + "container,900,9\n" * 50_001, {}),
        "50,000 rows",
    ),
    "cases": (
        "risk-index",
        lambda: ("damage,outflow_t,probability\n" + "side,1,0\n" * 10_001, {}),
        "10,000 rows",
    ),
    "accidents": ("accident-risk", lambda: (accidents(100_001), {}), "100,000 rows"),
    "cells": (
        "accident-risk",
        lambda: (accidents(2001, lambda n: (1.005 + n / 100, 36)), {"grid_deg": 0.01}),
        "2,001 cells",
    ),
    "overlaps": (
        "accident-risk",
        lambda: (accidents(2501), on_polygons(collection([SQUARE] * 2000))),
        "overlap",
    ),
    "edges passed": (
        "accident-risk",
        lambda: (accidents(2501), on_polygons(ring(comb(20_000, 10)))),
        "jagged",
    ),
}
LOGS = {
    "entries": (lambda: zipped(dict.fromkeys(map(str, range(10_001)), "")), "10,000"),
    "packing": (lambda: gzip.compress(as_bytes(BASE) + b"x" * 10**7) * 70, "200 times"),
    "archives": (lambda: zipped({"a": zipped({"b": zipped({"c": zipped({"d": "$"})})})}), "3 "),
    "line": (
        lambda: "time,lat,lon\n" + "2024-06-01T12:00:00Z,37,24\n" * 9 + "1" * 100_001,
        "100,000 characters",
    ),
    "GPX nesting": (lambda: gpx(BASE_POINTS + "<a>" * 48 + "</a>" * 48), "50 elements"),
    "GPX element": (lambda: gpx(BASE_POINTS + f"<a>{'x' * 7 * 10**6}</a>"), "4 MB"),
}
QUERIES = {
    "filter": ("/ogc/collections/ports/items", {"filter": f"name='{'a' * 3994}'"}, "4,000"),
    "operators": ("/tiles/ports/0/0/0.mvt", {"filter": " OR ".join(["true"] * 52)}, "50 operators"),
    "brackets": (
        "/api/v1/layers/ports/export.csv",
        {"filter": "(" * 11 + "true" + ")" * 11},
        "10 deep",
    ),
    "search": ("/api/v1/search", {"q": "a" * 101}, "100 characters"),
    "results": ("/api/v1/search", {"q": "a", "limit": 51}, "1 to 50"),
    "port search": ("/api/v1/ports", {"q": "a" * 101}, "100 characters"),
    "cells": ("/api/v1/currents/mediterranean-sample/grid", {"max_cells": 250_001}, "250"),
}


@pytest.mark.parametrize(("text", "words"), DOCUMENTS.values(), ids=DOCUMENTS)
def test_documents(site, text, words):
    assert_refused(site.estimate("ballast", data=text()), words)


@pytest.mark.parametrize(("name", "inputs", "words"), INPUTS.values(), ids=INPUTS)
def test_inputs(site, name, inputs, words):
    assert_refused(site.estimate(name, data=compact(ESTIMATORS[name].example | inputs())), words)


@pytest.mark.parametrize(("name", "parts", "words"), TABLES.values(), ids=TABLES)
def test_tables(site, name, parts, words):
    table, inputs = parts()
    answer = site.estimate(name, files={"table": table, "inputs": compact(inputs)})
    assert_refused(answer, words)


@pytest.mark.parametrize(("log", "words"), LOGS.values(), ids=LOGS)
def test_logs(site, log, words):
    answer = site.estimate("stern-tube", files={"log": log()}, data={"ship_type": "ropax"})
    assert_refused(answer, words)


@pytest.mark.parametrize(("path", "query", "words"), QUERIES.values(), ids=QUERIES)
def test_queries(site, path, query, words):
    assert_refused(site.ask("GET", path, params=query), words, (400, 422))


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ((20_001, 2, 2), "20,000"),
        ((1, 7072, 7072), "50,000,000"),
        ((1, 2, 100_001), "100,000"),
        ((2001, 1000, 1000), "values"),
    ],
)
def test_currents(site, tmp_path, shape, words):
    files = {"file": declared(tmp_path / "huge.nc", *shape).read_bytes()}
    assert_refused(site.ask("POST", "/api/v1/currents", files=files, headers=site.admin), words)


def test_columns_of_a_layer(site):
    text = "lat,lon" + "".join(f",c{n}" for n in range(499)) + "\n37,24" + ",1" * 499
    answer = site.ask("PUT", "/api/v1/layers/wide", files={"file": text}, headers=site.admin)
    assert_refused(answer, "500 columns")


def test_request(site):
    def send(**sent):
        return site.ask("POST", "/api/v1/tracks", **sent)

    def promise_too_much(request):
        request.headers["Content-Length"] = str(UPLOAD_MB * 10**6 + 1)
        return request

    assert_refused(send(auth=promise_too_much), "10 MB")
    assert_refused(send(files=[("log", "$")] * 1001), "1,000 files")
    assert_refused(send(files={"vessel": (None, "a" * 5_000_001)}), "text may hold 5 MB")
    assert_refused(send(files={"log": "$"}, data={"vessel": "a" * 1001}), "1,000 characters")


def test_jobs_of_one_client(site):
    def send(**sent):
        return site.ask("POST", "/api/v1/tracks", **sent)

    log = {"log": gzip.compress(Random(1).randbytes(900_000))}
    first = send(files=log).json()["id"]
    others = [send(data={"source": first}) for _ in range(19)]
    assert {answer.status_code for answer in others} == {202}

    refused = send(files=log)
    assert_refused(refused, "20 jobs", [429])
    assert int(refused.headers["Retry-After"]) > 0
    assert len(list(site.data_dir.glob("uploads/*/files"))) == 1
    assert send(files={"log": as_bytes(BASE)}).status_code == 201

    assert site.ask("DELETE", others[0].json()["links"]["job"]).status_code == 204
    assert [send(files=log).status_code for _ in range(2)] == [202, 429]
