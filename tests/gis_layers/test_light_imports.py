"""What every estimate imports must not bring the libraries that only maps and files need."""

import subprocess
import sys

import pytest

HEAVY = {"scipy", "shapely", "pyproj", "pandas", "pyais", "python_calamine", "filelock", "babel"}
COMMON = ["language", "validation", "errors", "documents", "input_files", "text", "data_folder"]


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        (["gis_layers"], HEAVY | {"numpy", "pydantic"}),
        (["gis_layers.tracks.track", "gis_layers.tracks.options"], HEAVY),
        ([f"common.{name}" for name in COMMON], HEAVY | {"numpy"}),
    ],
)
def test_import_loads_no_heavy_library(modules, unwanted):
    code = "".join(f"import ecomarpol.{name}; " for name in modules)
    command = [sys.executable, "-c", code + "import sys; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert not unwanted & set(loaded)
