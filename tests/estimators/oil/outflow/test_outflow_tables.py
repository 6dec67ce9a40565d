"""Tables of compartments, as people save them, and layouts that make no ship."""

from pathlib import Path

import pytest

from ecomarpol import static
from ecomarpol.common.errors import InvalidInput
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.reports.runs import run_estimator

EXAMPLES = Path(static.__file__).parent / "examples"
CLEAN = (EXAMPLES / "compartments.csv").read_text()
HULL = {"L": 100, "B": 40, "D": 20, "draught": 9, "deadweight": 33949, "rho_cargo": 0.9}


@pytest.fixture
def upload(tmp_path):
    def run(text, encoding="utf-8"):
        (path := tmp_path / "tanks.csv").write_text(text, encoding=encoding)
        return run_estimator(ESTIMATORS["oil-outflow"], {"ship": HULL}, table=path).result

    return run


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        ("Δεξαμενές\n\n" + CLEAN.upper().replace(",", ";").replace(".", ","), "cp1253"),
        (CLEAN.replace(",", "\t").replace("0.98", "98%"), "utf-16"),
        (CLEAN.replace("filling", "Filling (%)").replace("0.98", "98"), "utf-8-sig"),
        (CLEAN.replace("WB2S,20,80,0,2,2,20,0,0.95", "wb2s,20,80,0,2,2,20,,"), "utf-8"),
    ],
)
def test_example_table_is_the_imo_barge(upload, text, encoding):
    assert pytest.approx(0.63340952) == upload(text, encoding).E


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("CO1,20,35", "CO1,20,36", "CO1 and CO2 overlap by 1 × 36 × 18 m"),
        ("WB3,80,100,0,40", "WB3,80,100,-20,20", "WB3 is outside the hull: its y"),
        ("WB3,80,100", "WB3,80,1000", "WB3 is outside the hull: its x"),
        ("CO1,20,35", "CO1,35,20", "CO1: boxes: x1 must be more than x0"),
        ("CO1,20,35", "CO1,20,", "row 7: It has nothing under x1"),
        ("x0 (m)", "x0 (ft)", "give lengths in m"),
        ("0.98", "98", "CO1: filling: Must be 1 or less"),
        ("0.98", "", "CO1: filling: Is required"),
        ("0.98", "0", "No compartment holds oil"),
        ("0,2,2,20,0,0.95", "0,2,2,20,0,0.9", "row 4: WB2S has another permeability"),
    ],
)
def test_fault_is_named(upload, old, new, words):
    with pytest.raises(InvalidInput, match=words):
        upload(CLEAN.replace(old, new))


def test_example_fuel_table(reference):
    example = reference["regulation12A_example"]
    inputs = {name: value for name, value in example["inputs"].items() if name != "tanks"}
    run = run_estimator(ESTIMATORS["fuel-tank-outflow"], inputs, table=EXAMPLES / "fuel-tanks.csv")
    assert pytest.approx(example["expected"]["OM"]) == run.result.OM


@pytest.mark.parametrize("name", ["oil-outflow", "risk-index", "regional-risk"])
def test_layout_too_intricate_is_refused(name):
    boxes = [[step / 2, step / 2 + 0.4, 1, 2, 1, 2] for step in range(150)]
    ship = HULL | {"compartments": [{"name": "A", "boxes": boxes, "filling": 0.98}]}
    with pytest.raises(InvalidInput, match="250 different positions"):
        ESTIMATORS[name].run({"ship": ship})
