"""Every example, both sample voyages and an inventory still give the figures of release 0494e06.

That release wrote tests/pinned. These tests tell that a figure moved, not that it is right.
"""

import json

import pytest

from support.pinned import CASES, FOLDER, figures_of


@pytest.mark.parametrize("case", CASES)
def test_no_figure_has_moved(case):
    pinned = json.loads((FOLDER / f"{case}.json").read_text(encoding="utf-8"))
    now = figures_of(CASES[case]())
    # Results may gain fields. The files hold ten significant figures.
    assert {path: now.get(path, "(missing)") for path in pinned} == {
        path: pytest.approx(value, rel=1e-8, abs=1e-12) if isinstance(value, float) else value
        for path, value in pinned.items()
    }
