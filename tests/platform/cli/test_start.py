"""A small estimate loads nothing large. benchmarks/start.py times it."""

import json
import re
import subprocess
import sys

import pytest

from ecomarpol.estimators import ESTIMATORS

LARGE = r"\b(scipy|shapely|pyproj|pandas|flask|huey|netCDF4|filelock|tools\.(?!bilge)\w+)\b"


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_bilge_estimate_loads_no_map_and_no_other_estimator(tmp_path, flags):
    (path := tmp_path / "bilge.json").write_text(json.dumps(ESTIMATORS["bilge"].example))
    words = ["estimate", "bilge", str(path), *flags]
    code = (
        "import sys; from ecomarpol.platform.cli.main import main; "
        f"main({words}, standalone_mode=False); print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "ecomarpol.estimators.tools.bilge" in done.stderr
    assert set(re.findall(LARGE, done.stderr)) == set()
