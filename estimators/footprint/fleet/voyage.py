"""One row of a fleet: a ship, and a voyage that it makes once or many times."""

import datetime as dt
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.estimators.core.inputs import field
from ecomarpol.estimators.core.ship.description import Ship
from ecomarpol.estimators.footprint.fleet.dates import read_date
from ecomarpol.estimators.footprint.routes.description import Route

_PORT = N_("A name in Latin or Greek letters, or a UN/LOCODE. Not with a distance.")


class Voyage(Ship):
    """Give either a distance or two ports."""

    from_port: Annotated[str | None, field("From", _PORT, max_length=100)] = None
    to_port: Annotated[str | None, field("To", _PORT, max_length=100)] = None
    distance_nm: Annotated[float | None, Route.model_fields["distance_nm"]] = None
    eca_percent: Annotated[float | None, Route.model_fields["eca_percent"]] = None
    speed_kn: Annotated[float | None, Route.model_fields["speed_kn"]] = None
    berth_hours: Annotated[float | None, Route.model_fields["berth_hours"]] = None
    manoeuvring_hours: Annotated[float | None, Route.model_fields["manoeuvring_hours"]] = None
    date: Annotated[
        dt.date | None,
        field("Date", "Of departure, as 2026-07-31. It sets the rules in force."),
        BeforeValidator(read_date),
    ] = None
    trips: Annotated[
        int, field("Trips", "How many times the voyage is made; 1 unless given.", ge=1, le=100_000)
    ] = 1
    cii_deadweight_t: Annotated[
        float | None,
        field("Deadweight for the CII", "It goes before `deadweight_t`.", unit="t", ge=1, le=1e6),
    ] = None


    @model_validator(mode="after")
    def _check_way(self) -> Self:
        start, end = self.from_port, self.to_port
        if self.coefficients:
            raise InvalidInput(_("Give them once, for the whole fleet."), field="coefficients")
        if self.distance_nm is not None:
            if start or end:
                raise InvalidInput(
                    _("Give a distance or two ports, not both."), field="distance_nm"
                )
        elif not (start or end):
            raise InvalidInput(_("Is required, unless two ports are given."), field="distance_nm")
        elif not (start and end):
            message = _("Is required, since the other port is given.")
            raise InvalidInput(message, field="to_port" if start else "from_port")
        elif self.eca_percent is not None:
            message = _("Goes with a distance only: between ports it is measured on the map.")
            raise InvalidInput(message, field="eca_percent")
        return self
