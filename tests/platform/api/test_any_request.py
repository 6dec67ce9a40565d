"""Requests that schemathesis draws from both OpenAPI documents get no 5xx, and only sound JSON.

Few drawn requests pass validation as they are, so each is sent again blended with a real one.
"""

import io
import json
import os
import re
from functools import cache

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from ecomarpol.estimators import ESTIMATORS
from ecomarpol.gis_layers.layers.store import LayerStore
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.web.access import admin_secret
from support.logs import BASE, as_bytes
from support.netcdf import currents, saved
from support.strict_json import strictly
from support.survey import put_survey
from support.voyages import FERRY

EXAMPLES = int(os.environ.get("ECOMARPOL_FUZZ_EXAMPLES", 6))
SEED = int(os.environ.get("ECOMARPOL_FUZZ_SEED", 1))
GROUPS = {
    **{name: f"/api/v1/estimators/{name}$" for name in ESTIMATORS},
    "results": "/api/v1/(voyages|tracks|jobs)",
    "layers": "/api/v1/layers",
    "currents": "/api/v1/currents",
    "inventories": "/api/v1/inventories",
    "others": "/api/v1/(?!estimators/|voyages|tracks|jobs|layers|currents|inventories)",
    "ogc": "/(?!api/v1|collections/(?!survey))",
}
STARTS_A_SYNC = ("post", "/api/v1/sync")
SLOW_FORMATS = () if "ECOMARPOL_FUZZ_EXAMPLES" in os.environ else ("pdf",)
POINTS = b"name,lat,lon\nA,37.5,24\n"
AIS = b"""MMSI,BaseDateTime,LAT,LON,SOG,VesselType,Length,Width
237000001,2024-06-01T12:00:00,37.5,24,12,70,150,24
237000001,2024-06-01T12:05:00,37.5167,24,12,70,150,24
"""


class Site:
    def __init__(self, client, data_dir, folder):
        self.client, self.layers = client, LayerStore(data_dir)
        self.queue = Jobs(data_dir).huey
        self.admin = {"Authorization": f"Bearer {admin_secret(data_dir)}"}
        self.netcdf = saved(currents(), folder / "field.nc").read_bytes()
        put_survey(self.layers)
        self.operations = [
            found.ok()
            for path in ("/openapi/openapi.json", "/ogc/api")
            for found in schemathesis.openapi.from_wsgi(
                path, client.application
            ).get_all_operations()
            if (found.ok().method.lower(), found.ok().path) != STARTS_A_SYNC
        ]

    def real_parts(self, path):
        if "/currents" in path:
            return {"file": (io.BytesIO(self.netcdf), "field.nc")}
        if "/layers" in path:
            return {"file": (io.BytesIO(POINTS), "points.csv")}
        if "/inventories" in path:
            return {"log": (io.BytesIO(AIS), "ais.csv")}
        ship = {"ship": json.dumps(FERRY)} if "/voyages" in path else {}
        return {"log": (io.BytesIO(as_bytes(BASE)), "a.nmea"), **ship}

    def real_path(self, operation):
        values = {"field_id": "mediterranean-sample", "featureId": "1"}
        values["layer_id"] = "survey" if operation.method.lower() == "get" else "scratch"
        if "/inventories/" in operation.path:
            values["suffix"] = "gpkg" if "export" in operation.path else "xlsx"
        if "{id}" in operation.path:
            route = "/api/v1/tracks" if "/tracks" in operation.path else "/api/v1/voyages"
            values["id"] = self.client.post(route, data=self.real_parts(route)).json["id"]
        if "{run_id}" in operation.path:
            values["run_id"] = self.finished_inventory()
        return values

    def finished_inventory(self):
        route = "/api/v1/inventories"
        for run in self.client.get(route, headers=self.admin).json["inventories"]:
            if run["status"] == "done":
                return run["id"]
            self.client.delete(f"{route}/{run['id']}", headers=self.admin)
        self.queue.flush()
        run = self.client.post(route, data=self.real_parts(route), headers=self.admin).json
        self.queue.execute(self.queue.dequeue())
        assert self.client.get(run["links"]["self"], headers=self.admin).json["status"] == "done"
        return run["id"]


@pytest.fixture(scope="module")
def site(client, data_dir, tmp_path_factory):
    return Site(client, data_dir, tmp_path_factory.mktemp("files"))


def blended(real, drawn, random):
    """Return the real values, with up to three drawn ones at each level."""
    if not (isinstance(real, dict) and isinstance(drawn, dict)):
        return drawn
    names = random.sample(list(drawn), min(len(drawn), random.randint(1, 3)))
    return real | {name: blended(real.get(name), drawn[name], random) for name in names}


def as_parts(body):
    return {
        name: json.dumps(value) if isinstance(value, dict) else value
        for name, value in body.items()
        if isinstance(value, dict | bool | tuple) or (type(value) is str and value)
    }


def send_blended(site, case, real_path, random):
    path, body = case.operation.path, case.body if isinstance(case.body, dict) else {}
    estimator = ESTIMATORS.get(path.removeprefix("/api/v1/estimators/"))
    sent = {"query_string": blended({}, case.query or {}, random)}
    if estimator and case.media_type == "application/json":
        sent["json"] = blended(estimator.example, body, random)
    elif estimator:
        inputs = blended(estimator.example, body.get("inputs") or {}, random)
        sent["data"] = as_parts({"inputs": inputs}) | site.real_parts(path)
    elif case.media_type:
        sent["data"] = as_parts(blended({}, body, random)) | site.real_parts(path)
    full_path = case.operation.full_path.format_map(dict(case.path_parameters or {}) | real_path)
    sent["headers"] = site.admin | {"Accept-Language": random.choice(["en", "el"])}
    return site.client.open(full_path, method=case.method, **sent), (full_path, sent)


def check(status, media_type, content, request):
    assert status < 500, request
    if "json" in media_type and content:
        strictly(content)
    if status >= 400:
        assert media_type == "application/problem+json", request


def try_operation(site, operation):
    real_path = cache(lambda: site.real_path(operation))
    valid, invalid = (operation.as_strategy(generation_mode=mode) for mode in GenerationMode)

    @seed(SEED)
    @settings(
        max_examples=EXAMPLES,
        derandomize=False,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(valid | invalid, st.randoms(use_true_random=True))
    def send(case, random):
        for values in filter(None, (case.query, case.path_parameters)):
            values.update({name: "xlsx" for name in values if values[name] in SLOW_FORMATS})
        answer = case.call(headers=site.admin | {"Accept-Encoding": "identity"})
        media_type = answer.headers.get("content-type", [""])[0]
        check(answer.status_code, media_type, answer.content, case)
        answer, request = send_blended(site, case, real_path(), random)
        check(answer.status_code, answer.content_type or "", answer.data, request)

    send()


@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.fuzz
def test_no_request_makes_the_server_fail(site, group):
    operations = [one for one in site.operations if re.match(GROUPS[group], one.path)]
    assert operations
    for operation in sorted(operations, key=lambda one: one.method.lower() == "delete"):
        try_operation(site, operation)
