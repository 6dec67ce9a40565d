"""Time and error of the exact outflow method beside stepping. Exits 1 if a target is missed.

python benchmarks/oil_outflow.py [--slider]

An error is that of OM against the reference file's own exact figure. With --slider it also times
the page in Chromium ($ECOMARPOL_CHROMIUM), from a slider's move to the repainted result.
"""

import json
import os
import statistics
import sys
import timeit
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.methods.outflow_damage import Stepping
from ecomarpol.estimators.methods.outflow_guidelines import assess, edition_tides
from ecomarpol.estimators.methods.outflow_ship import LoadedShip
from ecomarpol.estimators.risk.outflow.guidelines import SCHEMES
from ecomarpol.estimators.risk.outflow.tanker import Tanker, loaded_ship

TESTS = Path(__file__).parents[1] / "tests"
ROUNDS = 30
MAX_TIME_OVER_FINE = 1.5
MAX_ERROR = 1e-6
MOVE_SLIDER = """async (value) => {
  const slider = document.querySelector("[data-for='ship.double_side_m']");
  const result = document.getElementById("result");
  const start = performance.now();
  slider.value = value;
  slider.dispatchEvent(new Event("input", { bubbles: true }));
  do await new Promise(requestAnimationFrame); while (result.ariaBusy === "true");
  await new Promise((done) => setTimeout(done));
  return [performance.now() - start, performance.getEntriesByType("resource").at(-1).duration];
}"""


def mean_outflow(ship: LoadedShip, stepping: Stepping | None) -> float:
    return assess(ship, edition_tides("1995", ship.draught_m), stepping=stepping).parameters.OM


def compare(name: str, ship: LoadedShip, exact_om: float) -> bool:
    """Print a line for each scheme, and tell whether the exact method meets its targets."""
    works = {
        scheme: partial(mean_outflow, ship, Stepping(counts) if counts else None)
        for scheme, counts in SCHEMES.items()
    }
    # The schemes take turns, so that a busy spell slows them alike.
    rounds = [[timeit.timeit(work, number=1) for work in works.values()] for _ in range(ROUNDS)]
    times_s = dict(zip(works, map(min, zip(*rounds, strict=True)), strict=True))
    errors = {scheme: work() / exact_om - 1 for scheme, work in works.items()}
    for scheme in works:
        print(f"{name:18}{scheme:8}{times_s[scheme] * 1000:6.1f} ms{errors[scheme]:+13.6%}")
    ratio = times_s["exact"] / times_s["fine"]
    print(f"{name:18}exact takes {ratio:.2f} of the time of fine steps")
    return ratio <= MAX_TIME_OVER_FINE and abs(errors["exact"]) <= MAX_ERROR


def time_slider() -> None:
    from playwright.sync_api import sync_playwright

    sys.path.append(str(TESTS))
    serving = import_module("support.server").serving

    with TemporaryDirectory() as folder, serving(Path(folder)) as site, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=os.environ.get("ECOMARPOL_CHROMIUM"))
        page = browser.new_page()
        page.goto(f"{site.url}/oil-risk/oil-outflow?ship.preset=panamax")
        page.wait_for_selector("#result[aria-busy=false] .report-chart svg")
        moves = [page.evaluate(MOVE_SLIDER, 1.5 + step / 50) for step in range(ROUNDS)]
    whole_ms, request_ms = map(statistics.median, zip(*moves, strict=True))
    print(f"slider, median: {whole_ms:.0f} ms, of which {request_ms:.0f} ms for the request")


def main() -> int:
    cases = json.loads((TESTS / "reference" / "oil-outflow.json").read_text())["cases"]
    met = [
        compare(case["id"], loaded_ship(Tanker(**case["ship"]), Notes("")), run["expected"]["OM"])
        for case in cases
        for run in case["runs"]
        if run["id"] == "1995-exact"
    ]
    if "--slider" in sys.argv:
        time_slider()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
