"""The visitors of load.py. Each does one thing, pauses as a person would, and does it again."""

import json
import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from threading import Event
from typing import Any

import requests

from ecomarpol.sample_nmea import SAMPLES

SHIP = json.dumps({"ship_type": "ferry_ropax", "size": 30000})
_LOG = next(one for one in SAMPLES.values() if one.is_synthetic).log_path
_LAYERS = ("basemap", "basemap", "ports", "natura-2000")
_PAGES = ("/", "/voyage", "/estimators", "/about", "/?lang=el", "/api/v1/layers")
_QUICK = ("air-emissions", "cii", "spill-cost", "towing", "wetted-surface", "oil-outflow")


@dataclass
class PlaceTotals:
    times_s: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)


class Visitor:
    def __init__(self, url: str, tally: PlaceTotals, seed: int) -> None:
        self.url, self.tally, self.random = url, tally, Random(seed)
        self._session = requests.Session()
        self._session.trust_env = False
        self._examples: dict[str, Any] = {}

    def ask(self, kind: str, method: str, path: str, **options: Any) -> requests.Response:
        start_s = time.perf_counter()
        response = self._session.request(method, self.url + path, timeout=300, **options)
        response.raise_for_status()
        self.tally.times_s[kind].append(time.perf_counter() - start_s)
        return response

    def repeat(self, act: Callable[["Visitor"], None], pause_s: float, stop: Event) -> None:
        while not stop.wait(self.random.uniform(0, 2 * pause_s)):
            try:
                act(self)
            except requests.RequestException as error:
                self.tally.errors.append(f"{act.__name__}: {error}")

    def pan(self) -> None:
        """Six tiles that others have seen, and one so close up that it must be made."""
        for zoom in (*self.random.choices((5, 6), k=6), 12):
            lon, lat = self.random.uniform(22, 27), self.random.uniform(36, 39)
            x = int((lon + 180) / 360 * 2**zoom)
            y = int((1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2 * 2**zoom)
            path = f"/tiles/{self.random.choice(_LAYERS)}/{zoom}/{x}/{y}.mvt"
            self.ask("New tile" if zoom == 12 else "Cached tile", "GET", path)

    def read(self) -> None:
        self.ask("Page", "GET", self.random.choice(_PAGES))

    def query(self) -> None:
        self.ask("OGC query", "GET", "/ogc/collections/ports/items?bbox=22,36,27,39&limit=100")

    def estimate(self) -> None:
        for name in self.random.sample(_QUICK, 2):
            self._estimate("Estimate", name)

    def sweep(self) -> None:
        self._estimate("Sweep", "outflow-sweep")

    def send_log(self) -> None:
        parts = {"files": {"log": (_LOG.name, _LOG.read_bytes())}, "data": {"ship": SHIP}}
        self.ask("Log to one estimator", "POST", "/api/v1/estimators/air-emissions", **parts)

    def voyage(self, download: str = "report.page") -> None:
        parts = {"files": {"log": (_LOG.name, _LOG.read_bytes())}, "data": {"ship": SHIP}}
        address = self.ask("Voyage", "POST", "/api/v1/voyages", **parts).headers["Location"]
        self.ask(f"Its {download}", "GET", f"{address}/{download}")
        self.ask("Deleting it", "DELETE", address)

    def download_legs(self) -> None:
        self.voyage("legs.csv")

    def download_pdf(self) -> None:
        self.voyage("report.pdf")

    def _estimate(self, kind: str, name: str) -> None:
        if not self._examples:
            listed = self.ask("Page", "GET", "/api/v1/estimators").json()["estimators"]
            self._examples = {one["name"]: one["example"] for one in listed}
        self.ask(kind, "POST", f"/api/v1/estimators/{name}?format=page", json=self._examples[name])


MIX: list[tuple[Callable[[Visitor], None], int, float]] = [
    # What they do, how many of them, and their mean pause in seconds.
    (Visitor.pan, 24, 2),
    (Visitor.read, 8, 2),
    (Visitor.query, 3, 2),
    (Visitor.estimate, 7, 5),
    (Visitor.sweep, 2, 10),
    (Visitor.send_log, 2, 10),
    (Visitor.voyage, 2, 10),
    (Visitor.download_legs, 1, 10),
    (Visitor.download_pdf, 1, 10),
]
