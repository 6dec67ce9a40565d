"""Trends, in the reader's language."""

from ecomarpol.common.language import N_, _

TRENDS = (N_("rising"), N_("falling"), N_("unclear"))


def trend_word(trend: str | None) -> str | None:
    return trend and _(trend)
