import io
import json
from functools import cache

import pytest

from ecomarpol.platform import api
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from support.logs import BASE, as_bytes
from support.voyages import FERRY


@pytest.fixture(scope="session", autouse=True)
def _estimator_routes_made_once():
    """They are the same on every site, and their schemas are over half the cost of making one."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(api, "estimator_routes", cache(api.estimator_routes))
        yield


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


@pytest.fixture(scope="module")
def client(data_dir):
    return create_app(Settings(data_dir=data_dir)).test_client()


@pytest.fixture
def post(client):
    """Send a log to a route. A dict goes as JSON, and None not at all."""

    def send(route="voyages", log=BASE, name="voyage.nmea", *, client=client, **parts):
        if route == "voyages":
            parts = {"ship": FERRY} | parts
        if log is not None:
            parts["log"] = (io.BytesIO(as_bytes(log)), name)
        data = {
            part: json.dumps(value) if isinstance(value, dict) else value
            for part, value in parts.items()
            if value is not None
        }
        return client.post(f"/api/v1/{route}", data=data, content_type="multipart/form-data")

    return send


@pytest.fixture
def refused():
    """Check that a response is a problem about one field, and return its text."""

    def check(response, field, status=422):
        assert (response.status_code, response.mimetype) == (status, "application/problem+json")
        assert [error["field"] for error in response.json["errors"]] == [field]
        return response.json["detail"]

    return check
