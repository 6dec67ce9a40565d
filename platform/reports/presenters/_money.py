"""Dollars as a unit and as a key figure, and the inputs of a cost estimator in words."""

from collections.abc import Mapping
from typing import Any

from ecomarpol.common.language import N_, _
from ecomarpol.platform.reports.model import Cell, Figure
from ecomarpol.platform.reports.runs import given_inputs

_SCALES = ((1e9, N_("billion US$")), (1e6, N_("million US$")))


def dollars_of(year: int) -> str:
    return _("US$ of {year}", year=year)


def money_figure(label: str, usd: float, note: str) -> Figure:
    size, unit = next((scale for scale in _SCALES if usd >= scale[0]), (1.0, "US$"))
    return Figure(label=label, value=usd / size, unit=unit, note=note)


def inputs_in_words(
    inputs: Any, share_labels: Mapping[str, Mapping[str, str]]
) -> list[tuple[str, Cell, str]]:
    """Name the nation, and each part of the fields in `share_labels`, as the form does."""
    worded: dict[str, Any] = {"nation": inputs.nation and _(inputs.nation)}
    for name, labels in share_labels.items():
        if shares := getattr(inputs, name):
            worded[name] = {_(labels[key]).partition(":")[0]: one for key, one in shares.items()}
    return list(given_inputs(inputs.model_copy(update=worded)))
