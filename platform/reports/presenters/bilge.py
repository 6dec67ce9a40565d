"""Bilge water: produced, released by the model and kept, and its oil."""

from ecomarpol.common.language import _
from ecomarpol.estimators.footprint.discharges.bilge import bilge_water
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.presenters._discharges import (
    BY_THE_TANKS,
    WITHOUT_A_TRACK,
    Line,
    discharge_report,
)
from ecomarpol.platform.reports.presenters._leg_shares import LegShares, TankShares
from ecomarpol.platform.reports.runs import Run


def present(run: Run) -> Report:
    spread = LegShares.of(run)
    shares = TankShares(run, spread, bilge_water)
    released, kept = shares.released("discharged_l"), shares.kept("bilge_water", "ashore_l")
    leading = [
        Line(_("Bilge water, modelled release"), "L", "discharged_l", "discharged_l", released),
        Line(_("Bilge oil, modelled release"), "g", "oil_g", "oil_g", released),
    ]
    others = [
        Line(_("Bilge water produced"), "L", "produced_l", "produced_l"),
        Line(_("Bilge water kept or landed"), "L", "ashore_l", "ashore_l", kept),
    ]
    note = _(BY_THE_TANKS if shares.tanks else WITHOUT_A_TRACK)
    if run.inputs.oil_mg_l is None:
        note += " " + _("The oil is taken at MARPOL’s limit of 15 mg/L.")
    return discharge_report(run, leading, others, spread=spread, note=note)
