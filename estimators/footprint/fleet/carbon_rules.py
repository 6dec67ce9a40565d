"""The indicative CII and EU figures of each row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ecomarpol.common.language import _
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.footprint.carbon_rules import RulesPanel, rules_panel
from ecomarpol.estimators.footprint.fleet.columns import heading
from ecomarpol.estimators.footprint.fleet.sums import RowSums
from ecomarpol.estimators.footprint.fleet.voyage import Voyage
from ecomarpol.estimators.footprint.routes.course import Passage
from ecomarpol.estimators.footprint.rules.scope import EuScope, eu_scope

_NO_PORTS = eu_scope([])
_TONNAGES = ("gross_tonnage", "deadweight_t")


def row_panels(
    voyages: Sequence[Voyage],
    passages: Sequence[Passage | None],
    years: Sequence[int],
    sums: RowSums,
    notes: Notes,
) -> Iterator[RulesPanel]:
    amounts = (
        sums.amounts["distance_nm"],
        sums.shore_kwh,
        sums.lng_kg["aux"],
        sums.lng_kg["boiler"],
    )
    advice = {
        name: _("Give the true figure in the column {column}.", column=heading(name))
        for name in _TONNAGES
    }
    columns = (voyages, passages, years, sums.fuels_of_rows)
    for voyage, passage, year, fuels_kg, (nm, shore_kwh, aux_kg, boiler_kg) in zip(
        *columns, zip(*(one.tolist() for one in amounts), strict=True), strict=True
    ):
        yield rules_panel(
            voyage,
            fuels_kg,
            nm,
            year,
            _scope(passage) if passage else _NO_PORTS,
            shore_kwh=shore_kwh,
            lng_aux_kg=aux_kg,
            lng_boiler_kg=boiler_kg,
            notes=_with_tonnages(voyage, notes),
            advice=advice,
        )


def _scope(passage: Passage) -> EuScope:
    return eu_scope([port.country if port else None for port in (passage.start, passage.end)])


def _with_tonnages(voyage: Voyage, notes: Notes) -> Notes:
    """A row's own figures go before coefficients, which hold for the whole fleet."""
    gross, deadweight_t = voyage.gross_tonnage, voyage.cii_deadweight_t or voyage.deadweight_t
    if not (gross or deadweight_t):
        return notes
    own = {"gross_tonnage": gross, "cii_deadweight_t": deadweight_t}
    return replace(notes, overrides=notes.overrides | {k: v for k, v in own.items() if v})
