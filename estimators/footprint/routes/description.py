"""What a user says of a planned route, and of a second scenario on it."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from ecomarpol.common.errors import FieldError, InvalidFields, InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.typed_text import folded, quoted
from ecomarpol.common.validation import validate
from ecomarpol.estimators.core.inputs import Inputs, choice, field
from ecomarpol.estimators.core.ship import ABATEMENT, Ship
from ecomarpol.estimators.core.ship_classes import FUELS, fuels_for

MAX_CALLS = 30
MAX_BERTH_HOURS, MAX_MANOEUVRING_HOURS = 720, 24
_OTHER_NAMES = {
    **dict.fromkeys(["from_", "origin", "from_port"], "from"),
    **dict.fromkeys(["destination", "to_port"], "to"),
    **dict.fromkeys(["calls", "stops"], "via"),
    **dict.fromkeys(["date", "departure"], "departure_date"),
    **dict.fromkeys(["hours_at_berth", "berth_h"], "berth_hours"),
}
YEARS = range(1980, 2100)
_PORT_HELP = N_("A name in Latin or Greek letters, or a UN/LOCODE.")


class Route(Inputs):
    """Give `from` and `to`, with any calls in `via`; or all of them as `ports`; or a distance."""

    from_: Annotated[str | None, field("From", _PORT_HELP, alias="from", max_length=100)] = None
    via: Annotated[
        list[str],
        field("Calling at", "Optional. In order, separated by semicolons.", max_length=MAX_CALLS),
    ] = Field(default_factory=list)
    to: Annotated[str | None, field("To", _PORT_HELP, max_length=100)] = None
    distance_nm: Annotated[
        float | None,
        field(
            "Distance", "From berth to berth, in place of ports.", unit="nm", ge=0.01, le=100_000
        ),
    ] = None
    eca_percent: Annotated[
        float | None,
        field(
            "Share in a sulphur ECA",
            "With a distance. The Mediterranean is one from May 2025.",
            unit="%",
            ge=0,
            le=100,
        ),
    ] = None
    speed_kn: Annotated[
        float | None,
        field("Speed at sea", "Automatic if empty: typical of the ship.", unit="kn", ge=1, le=80),
    ] = None
    departure_date: Annotated[
        date | None, field("Date of departure", "It decides which sulphur and NOx rules apply.")
    ] = None
    berth_hours: Annotated[
        float | None,
        field(
            "Time at berth",
            "After each arrival. 1 unless given.",
            unit="h",
            ge=0,
            le=MAX_BERTH_HOURS,
        ),
    ] = None
    manoeuvring_hours: Annotated[
        float | None,
        field(
            "Time manoeuvring",
            "On each passage, half at either end. 1 unless given.",
            unit="h",
            ge=0,
            le=MAX_MANOEUVRING_HOURS,
        ),
    ] = None
    corinth_canal: Annotated[
        bool, field("Allow the Corinth Canal", "It takes only small ships.")
    ] = False
    suez_canal: Annotated[bool, field("Allow the Suez Canal", "If not, round Africa.")] = True

    @property
    def named_ports(self) -> list[tuple[str, str]]:
        """Return the field and the text of each port, in order; none for a distance."""
        if self.from_ is None or self.to is None:
            return []
        return [("from", self.from_), *(("via", call) for call in self.via), ("to", self.to)]

    @model_validator(mode="before")
    @classmethod
    def _read_other_shapes(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        pairs = [(_OTHER_NAMES.get(folded(str(k)), folded(str(k))), v) for k, v in data.items()]
        tidy: dict[str, Any] = {}
        for name, value in pairs:
            if value is None or (
                name == "speed_kn" and folded(str(value)).startswith(("auto", "αυτ"))
            ):
                continue
            for part, given in _ends_and_calls(value) if name == "ports" else [(name, value)]:
                if part in tidy:
                    raise InvalidInput(_("Is given twice, under different names."), field=part)
                if str(given).strip():
                    tidy[part] = given
        return tidy

    @field_validator("via", mode="before")
    @classmethod
    def _read_calls(cls, given: object) -> object:
        return _listed(given)

    @field_validator("departure_date", mode="before")
    @classmethod
    def _read_date(cls, given: object) -> date:
        found = re.match(r"\s*(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})($|[T\s])", str(given))
        year, month, day = map(int, found.groups()[:3]) if found else (0, 0, 0)
        if day in YEARS:
            year, day = day, year
            if day != month and max(day, month) <= 12:
                raise ValueError(
                    _("{given} can be read either way. Write year-month-day.", given=quoted(given))
                )
            month, day = sorted((month, day))
        try:
            return date(year if year in YEARS else 0, month, day)
        except ValueError:
            raise ValueError(
                _(
                    "Must be a date from 1980 to 2099, such as 2026-07-01; got {given}.",
                    given=quoted(given),
                )
            ) from None

    @model_validator(mode="after")
    def _check_one_kind(self) -> Self:
        ends = {"from": self.from_, "to": self.to}
        if self.distance_nm is not None:
            if self.via or any(ends.values()):
                raise InvalidInput(_("Give either ports or a distance."), field="distance_nm")
        elif missing := [name for name, text in ends.items() if text is None]:
            message = _("Give two ports, or a distance.")
            raise InvalidFields([FieldError(name, message) for name in missing])
        elif self.eca_percent is not None:
            message = _("Goes with a distance only: between ports it is measured on the map.")
            raise InvalidInput(message, field="eca_percent")
        return self


def _listed(given: object) -> Any:
    items = re.split("[;\u037e\n]", given) if isinstance(given, str) else given
    if not isinstance(items, list | tuple):
        return items
    return [one.strip() if isinstance(one, str) else one for one in items if str(one).strip()]


def _ends_and_calls(given: object) -> list[tuple[str, Any]]:
    ports = _listed(given)
    if not isinstance(ports, list) or len(ports) < 2:
        raise InvalidInput(_("Must be a list of two or more ports."), field="ports")
    return [("from", ports[0]), ("via", ports[1:-1]), ("to", ports[-1])]


_AUX_FUELS = {fuel: FUELS[fuel] for fuel in fuels_for("AUX")}


class Changes(Inputs):
    """What is not given stays as in the first scenario."""

    speed_kn: Annotated[
        float | None, field("Speed at sea", "Such as a slower one.", unit="kn", ge=1, le=80)
    ] = None
    main_fuel: Annotated[
        str | None, choice("Main engine fuel", "With an engine that can burn it.", FUELS)
    ] = None
    aux_fuel: Annotated[
        str | None, choice("Auxiliary fuel", "For the generators and the boiler.", _AUX_FUELS)
    ] = None
    abatement: Annotated[
        list[str] | None,
        choice("Abatement", "All that is in use, in place of the ship's.", ABATEMENT, many=True),
    ] = None

    def applied_to(self, ship: Ship, *, prefix: str) -> Ship:
        changed = self.model_dump(exclude_none=True, exclude={"speed_kn"})
        described = ship.model_dump() | changed
        for unit in ("main", "aux"):
            if described[f"{unit}_fuel"] != getattr(ship, f"{unit}_fuel"):
                described[f"{unit}_sulphur_pct"] = None  # it was the other fuel's
        if ship.engine and self.main_fuel not in (None, *fuels_for(ship.engine)):
            described["engine"] = None
        return validate(Ship, described, prefix=prefix)
