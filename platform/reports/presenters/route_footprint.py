"""A planned route's footprint, in the form of a voyage's report."""

from datetime import date

from ecomarpol.common.language import _
from ecomarpol.estimators.core.estimator import notes_for
from ecomarpol.estimators.footprint.loads import BY_KEY
from ecomarpol.estimators.footprint.routes.plan import route_track
from ecomarpol.estimators.footprint.routes.slower import slower_kn
from ecomarpol.platform.reports.model import Link, Report, Section
from ecomarpol.platform.reports.presenters._route_map import route_values
from ecomarpol.platform.reports.presenters.voyage import footprint_report, stretches_of
from ecomarpol.platform.reports.runs import Run
from ecomarpol.platform.reports.track_pictures import track_pictures
from ecomarpol.platform.reports.wording import duration, number, type_and_size


def present(run: Run) -> Report:
    ship, result = run.inputs.ship, run.result
    names = [port.shown_name for port in result.ports]
    report = footprint_report(run)
    report.title = f"{_(run.estimator.title)}: {ship.name}" if ship.name else ""
    report.subtitle = _(
        "{way} at {speed} · {ship} · leaving {day}",
        way=" – ".join(names),
        speed=f"{number(result.speed_kn)} kn",
        ship=type_and_size(ship),
        day=date.fromisoformat(result.track.first_utc[:10]),
    )
    report.figures[0].note = _("in {duration}", duration=duration(result.track.covered_s))
    notes = notes_for(run.name, run.inputs)
    stretches = stretches_of(route_track(run.inputs.route, ship, notes), ship, notes)
    pictures = track_pictures(stretches, BY_KEY["co2_kg"], (names[0], names[-1]))
    pictures[0].note = _("A computed line, not for navigation.") + f" {pictures[0].note}"
    pictures[1].note = _("The plan leaves at midnight UTC.")
    slower = Link(
        label=_("Plan it more slowly"),
        estimator="air-emissions",
        values=route_values(run.inputs) | {"compare": {"speed_kn": slower_kn(result.speed_kn)}},
    )
    report.sections.insert(0, Section(blocks=[slower, *pictures]))
    return report
