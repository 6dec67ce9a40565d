"""What a drift answers."""

from typing import Literal

from pydantic import Field

from ecomarpol.estimators.core.estimate import Result

STATES = ("afloat", "beached", "out_of_data")


class FieldUsed(Result):
    id: str
    title: str
    source: str
    first_utc: str
    last_utc: str
    is_steady: bool = Field(description="One moment's currents were held for the whole drift")
    is_start_outside_dates: bool
    cell_km: float = Field(description="The longer side of a cell of its grid, at the release")


class Release(Result):
    lon: float
    lat: float
    moved_m: float = Field(description="From a position on land to the nearest water; else 0")
    radius_m: float


class Shares(Result):
    """Of all particles, from 0 to 1."""

    share_afloat: float
    share_beached: float
    share_out_of_data: float = Field(description="Stopped where the field has no currents")


class Frame(Shares):
    """The cloud at one moment. Every frame lists the same particles in the same order."""

    time_utc: str
    hours: float = Field(description="Since the release")
    lon: list[float] = Field(description="Continuous from the release, so it may pass ±180")
    lat: list[float]
    state: list[int] = Field(description="0 afloat, 1 beached, 2 out of data")


class Reached(Result):
    kind: Literal["protected_area", "area", "farm", "coast"] = Field(
        description="`area` is an outline of any other layer that the site has stored"
    )
    name: str = Field(description="A stretch of coast takes that of the nearest port")
    layer: str | None
    layer_title: str | None
    first_utc: str
    first_h: float
    share: float = Field(description="Of all particles, from 0 to 1")
    lon: float = Field(description="With `lat`, where the first particle arrived")
    lat: float


class Approach(Result):
    """To a site that is known only by a point."""

    kind: Literal["protected_area", "farm"]
    name: str
    layer: str
    layer_title: str
    distance_km: float
    time_utc: str
    hours: float
    lon: float = Field(description="With `lat`, the site")
    lat: float


class DriftResult(Shares):
    field: FieldUsed
    release: Release
    start_utc: str
    end_utc: str
    duration_h: float = Field(description="Less than was asked, if the field's times run out")
    is_cut_short: bool = Field(description="The field's times ran out with particles afloat")
    step_s: float
    particles: int
    seed: int
    first_beached_h: float | None
    median_path_km: float = Field(description="Along the path, without the random steps")
    share_on_extended_currents: float = Field(
        description="Particles that passed where currents were carried on towards the shore"
    )
    reached: list[Reached] = Field(description="Earliest first")
    approaches: list[Approach] = Field(description="Nearest first")
    stopped_h: list[float | None] = Field(
        description="When each particle of the frames beached or left the data"
    )
    frames: list[Frame] = Field(description="At most 121, of at most 500 of the particles")
