"""What a drift is asked with."""

import math
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import BeforeValidator

from ecomarpol.common.language import _
from ecomarpol.common.timestamps import parse_cells
from ecomarpol.common.typed_text import quoted
from ecomarpol.common.units import S_PER_DAY
from ecomarpol.estimators.core.estimator import EstimatorInputs
from ecomarpol.estimators.core.inputs import field

MOST_PARTICLES = 10_000
MOST_HOURS = 720
MOST_PARTICLE_HOURS = 720_000
MOST_LATITUDE = 85
_LONGEST_TIME_TEXT = 39


def _read_moment(given: Any) -> datetime:
    """Read a date with or without a time of day. Without a zone it is UTC."""
    text = " ".join(str(given).split())
    if len(text) <= _LONGEST_TIME_TEXT:
        times = parse_cells([text, f"{text} 00:00"])
        for day_first_s, month_first_s in zip(times.day_first_s, times.month_first_s, strict=True):
            readings = {s for s in (day_first_s, month_first_s) if not math.isnan(s)}
            moments = [datetime.fromtimestamp(round(s), UTC) for s in sorted(readings)]
            if len(moments) > 1:
                raise ValueError(
                    _(
                        "{given} is ambiguous: write {first} or {second}.",
                        given=quoted(text),
                        first=moments[0].strftime("%Y-%m-%d %H:%M"),
                        second=moments[1].strftime("%Y-%m-%d %H:%M"),
                    )
                )
            if moments and not 0 <= min(readings) < S_PER_DAY:  # that is a time without a date
                return moments[0]
    raise ValueError(
        _("Must be a date and time, such as 2019-02-23 14:30; got {given}.", given=quoted(text))
    )


class DriftInputs(EstimatorInputs):
    lon: Annotated[
        float, field("Longitude", "Of the release; east is positive.", unit="°", ge=-180, le=360)
    ]
    lat: Annotated[
        float,
        field(
            "Latitude",
            "Of the release; north is positive.",
            unit="°",
            ge=-MOST_LATITUDE,
            le=MOST_LATITUDE,
        ),
    ]
    field_id: Annotated[
        str | None,
        field(
            "Current field",
            "Unless given, the field that best covers the place and time.",
            max_length=100,
        ),
    ] = None
    start_utc: Annotated[
        Annotated[datetime, BeforeValidator(_read_moment)] | None,
        field("Start", "Unless given, the first time of the field.", unit="UTC"),
    ] = None
    duration_h: Annotated[
        float | None,
        field("Duration", "72 hours unless given.", unit="h", ge=0.25, le=MOST_HOURS),
    ] = None
    particles: Annotated[
        int | None,
        field("Particles", "500 unless given. More give finer shares.", ge=1, le=MOST_PARTICLES),
    ] = None
    radius_m: Annotated[
        float | None,
        field(
            "Release radius",
            "The particles start spread evenly over the water within it.",
            unit="m",
            ge=0,
            le=100_000,
        ),
    ] = None
    wind_speed_m_s: Annotated[
        float | None,
        field("Wind speed", "Optional. Steady, at 10 m above the sea.", unit="m/s", ge=0, le=50),
    ] = None
    wind_from_deg: Annotated[
        float | None,
        field("Wind from", "0 is a north wind and 90 an east wind.", unit="°", ge=0, le=360),
    ] = None
    windage_percent: Annotated[
        float | None,
        field(
            "Windage",
            "The share of the wind speed that is added to the current; about 3 for oil.",
            unit="%",
            ge=0,
            le=10,
        ),
    ] = None
    diffusivity_m2_s: Annotated[
        float | None,
        field(
            "Diffusivity",
            "Spreading by eddies too small for the field to show; 0 for none.",
            unit="m²/s",
            ge=0,
            le=1000,
        ),
    ] = None
    seed: Annotated[
        int,
        field("Random seed", "The same seed gives the same result.", ge=0, le=2**32 - 1),
    ] = 0
