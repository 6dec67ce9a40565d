"""The results that tests/pinned holds, and how they are compared.

Run as a program, it rewrites the files of the cases that are named, or of all. Do that only for a
figure that is meant to move, and say in the commit by how much it did.
"""

import json
import sys
import tempfile
import tomllib
from functools import partial
from pathlib import Path

from ecomarpol.estimators import ESTIMATORS, InventoryOptions, build_inventory, voyage_footprint
from ecomarpol.gis_layers import read_track
from ecomarpol.sample_nmea import SAMPLES
from support.three_ships import REGISTER, ais_table

FOLDER = Path(__file__).parents[1] / "pinned"
_MAX_ENTRIES = 40


def _example(name):
    return ESTIMATORS[name].run(ESTIMATORS[name].example)


def _voyage(sample):
    ship = tomllib.loads(sample.ship_path.read_text(encoding="utf-8"))
    return voyage_footprint(read_track(sample.log_path), ship, fill_gaps=True)


def _inventory():
    with tempfile.TemporaryDirectory() as scratch:
        ais, ships = Path(scratch, "synthetic.csv"), Path(scratch, "ships.csv")
        ais.write_text(ais_table())
        ships.write_text(REGISTER)
        options = InventoryOptions(cell_deg=0.1)
        return build_inventory([ais], options, ships=ships, workers=1).estimate


CASES = {
    **{name: partial(_example, name) for name in ESTIMATORS if name != "voyage"},
    **{f"voyage-{name}": partial(_voyage, sample) for name, sample in SAMPLES.items()},
    "inventory": _inventory,
}


def figures_of(estimate):
    """Return a result and the values of its assumptions, by dotted path."""
    assumed = {one.name: one.value for one in estimate.assumptions}
    return dict(_leaves("result", estimate.result.model_dump(mode="json"))) | dict(
        _leaves("assumed", assumed)
    )


def _leaves(path, value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _leaves(f"{path}.{key}", inner)
    elif isinstance(value, list):
        yield f"{path}.#", len(value)
        numbers = list(_numbers(value))
        if len(value) > _MAX_ENTRIES or len(numbers) > 10 * _MAX_ENTRIES:
            # A long list stands as its ends and the sum of its numbers, to keep the files small.
            yield f"{path}.sum", sum(map(abs, numbers))
            kept = (0, len(value) - 1)
        else:
            kept = range(len(value))
        for index in kept:
            yield from _leaves(f"{path}.{index}", value[index])
    else:
        yield path, value


def _numbers(value):
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _numbers(inner)
    elif isinstance(value, float):
        yield value


if __name__ == "__main__":
    for case in sys.argv[1:] or CASES:
        figures = {
            path: float(f"{value:.10g}") if isinstance(value, float) else value
            for path, value in figures_of(CASES[case]()).items()
        }
        text = json.dumps(figures, ensure_ascii=False, indent=0)
        (FOLDER / f"{case}.json").write_text(text + "\n", encoding="utf-8")
