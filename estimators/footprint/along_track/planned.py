"""The voyage that a discharge is estimated for: a duration, a route or a log."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, ClassVar, TypeVar

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.common.units import H_PER_DAY, S_PER_DAY
from ecomarpol.estimators.core.estimator import LogInputs, ShipInputs, check_plan, covered_s
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.notes import Notes
from ecomarpol.estimators.core.ranges import RangedResult, with_ranges
from ecomarpol.estimators.footprint.routes.description import Route
from ecomarpol.gis_layers import Track

R = TypeVar("R", bound=RangedResult)
_LEAST_ROUTE_KN, _MOST_ROUTE_KN = 1, 80


class VoyageInputs(LogInputs, ShipInputs):
    PLAN: ClassVar[tuple[str, ...]] = ("duration_h",)
    """The fields that a plan without a route needs, its duration last."""
    DURATION_PER_DAY: ClassVar[float] = H_PER_DAY

    speed_kn: Annotated[
        float | None,
        field("Speed", "Optional. It gives only the load per mile.", unit="kn", ge=0, le=100),
    ] = None
    route: Route | None = None

    def sailed(self, log: Track | None, notes: Notes) -> Track | None:
        """Return the log, or else the route as a track, or None for a plain duration."""
        if log is not None:
            names = list(dict.fromkeys(["speed_kn", *self.PLAN, "route"]))
            check_plan(self, names, log, notes)
            return log
        if self.route is None:
            check_plan(self, list(self.PLAN), None, notes)
            if self.days(None, notes) * S_PER_DAY < 1:
                raise InvalidInput(_("Must be a second or longer."), field=self.PLAN[-1])
            return None
        if getattr(self, self.PLAN[-1]) is not None:
            raise InvalidInput(_("Give either a duration or a route."), field=self.PLAN[-1])
        from ecomarpol.estimators.footprint.routes.plan import route_track  # slow to import

        return route_track(self._with_speed(self.route), self.ship, notes)

    def days(self, track: Track | None, notes: Notes) -> float:
        """Return how long a steady discharge goes on, given what `sailed` returned."""
        if track is None:
            return float(getattr(self, self.PLAN[-1])) / self.DURATION_PER_DAY
        return covered_s(track, notes) / S_PER_DAY

    def estimated(self, estimate: Callable[..., R], log: Track | None, notes: Notes) -> R:
        """Return a steady discharge, given a function of days, notes and `FROM_SHIP`'s fields."""
        days = self.days(self.sailed(log, notes), notes)
        given = {name: getattr(self, name) for name in self.FROM_SHIP}
        return with_ranges(partial(estimate, days, **given), notes)

    def _with_speed(self, route: Route) -> Route:
        speed_kn = route.speed_kn or self.speed_kn
        if self.speed_kn not in (None, speed_kn):
            raise InvalidInput(_("Differs from the route's speed. Give one."), field="speed_kn")
        if speed_kn is None and self.ship:
            return route
        if not _LEAST_ROUTE_KN <= (speed_kn or 0) <= _MOST_ROUTE_KN:
            message = _(
                "A route needs a speed, from {least} to {most} kn.",
                least=_LEAST_ROUTE_KN,
                most=_MOST_ROUTE_KN,
            )
            raise InvalidInput(message, field="route.speed_kn")
        return route.model_copy(update={"speed_kn": speed_kn})
