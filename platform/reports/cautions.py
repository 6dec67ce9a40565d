"""What a report says of its assumptions: which lead, and how far each can be trusted."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ecomarpol.common.language import N_, _, format_number, listed, ngettext
from ecomarpol.estimators import Assumption, Estimate
from ecomarpol.estimators.core.estimate import Influence, Standing
from ecomarpol.platform.reports.wording import number


class Words(NamedTuple):
    one: str
    heading: str
    meaning: str


UNCONFIRMED_FLAG = N_("Unconfirmed defaults")
LEADING_TITLE = N_("What moves this result most")
# In the order in which a user should check them. js/report/assumptions.js has the same words.
STANDINGS: dict[Standing, Words] = {
    "guess": Words(
        N_("Guessed value"),
        N_("Guesses about this ship or case"),
        N_("Typical values. Give the true ones where you know them."),
    ),
    "unconfirmed": Words(
        N_("Unconfirmed source"),
        N_("Unconfirmed sources"),
        N_("Recalled or derived, and not checked against a publication."),
    ),
    "setting": Words(
        N_("Setting"), N_("Settings"), N_("Choices of how to compute, neither true nor false.")
    ),
    "confirmed": Words(
        N_("Confirmed source"),
        N_("Confirmed sources"),
        N_("Read in a publication, or checked against one."),
    ),
}


def by_standing(assumptions: Sequence[Assumption]) -> dict[Standing, list[Assumption]]:
    groups = {name: [one for one in assumptions if one.standing == name] for name in STANDINGS}
    return {name: group for name, group in groups.items() if group}


def leading_lines(estimate: "Estimate[Any]") -> list[str]:
    return [_line(one, estimate.assumptions) for one in estimate.leading_assumptions]


def _line(influence: Influence, assumptions: Sequence[Assumption]) -> str:
    family = f"{influence.assumption}."
    assumed = next(one for one in assumptions if f"{one.name}.".startswith(family))
    return _(
        "{assumption} ({kind}). {figure}: {low} to {high}.",
        assumption=influence.label,
        kind=_(STANDINGS[assumed.standing].one).lower(),
        figure=influence.figure_label,
        low=_change(influence.low, influence.value),
        high=_change(influence.high, influence.value),
    )


def _change(end: float, value: float) -> str:
    percent = round(100 * (end - value) / abs(value), 1)
    sign = "+" if percent > 0 else "\N{MINUS SIGN}" if percent < 0 else ""
    size = number(abs(percent), 2) if abs(percent) < 10 else format_number(abs(percent), ",.0f")
    return f"{sign}{size}%"


def unconfirmed_line(assumptions: Sequence[Assumption]) -> str:
    """Say once that some sources are unconfirmed, and what they are or bear on."""
    if not (doubtful := by_standing(assumptions).get("unconfirmed")):
        return ""
    count = ngettext(
        "This result rests on {n} unconfirmed source.",
        "This result rests on {n} unconfirmed sources.",
        len(doubtful),
    )
    if len({name for one in assumptions for name in one.estimators}) == 1:
        return count
    from ecomarpol.estimators.footprint.loads import SOURCES  # loaded already by a footprint

    users = {name for one in doubtful for name in one.estimators}
    parts = [f"“{_(source.title)}”" for source in SOURCES if source.name in users]
    return (
        f"{count} {_('Among the figures affected: {parts}.', parts=listed(parts))}"
        if parts
        else count
    )
