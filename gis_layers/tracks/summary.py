"""What a user is told about a track and about the log that it came from."""

from typing import Literal

from pydantic import BaseModel, Field

from ecomarpol.common.language import N_, _, format_number

DROP_REASONS = {
    "bad_checksum": N_("wrong checksum"),
    "missing_checksum": N_("cut off before its checksum"),
    "truncated": N_("start of the line missing"),
    "wrong_cell_count": N_("row with too many or too few cells"),
    "void": N_("no valid position"),
    "no_time": N_("no readable time"),
    "no_vessel": N_("no vessel identifier"),
    "duplicate": N_("same time as an earlier fix"),
    "spike": N_("single position out of reach"),
    "displaced": N_("position in a stretch out of reach"),
    "jump": N_("leg faster than any ship"),
    "impossible_speed": N_("speed missing or impossible (position kept)"),
}
UNUSED_KINDS = {
    "other_sentences": N_("sentences about other things"),
    "other_sources": N_("fixes repeated by other sentences or receivers"),
    "other_vessels": N_("reports of other vessels"),
    "planned_points": N_("route points and waypoints"),
}


def drop_text(reason: str, count: int) -> str:
    return f"{format_number(count, ',')} × {_(DROP_REASONS[reason])}"


def format_labels() -> dict[str, str]:
    """Return the words for those formats that are not known by a name."""
    return {"table": _("table"), "spreadsheet": _("spreadsheet")}


class Vessel(BaseModel, defer_build=True):
    """A vessel in a log, as far as AIS or the table describes it."""

    id: str = Field(description="The MMSI, or the table's own identifier")
    fixes: int = 0
    name: str | None = None
    imo: int | None = None
    ais_ship_type: int | None = Field(None, description="The AIS code for ship and cargo")
    ship_type: str | None = Field(None, description="The likeliest of the estimators' ship types")
    length_m: float | None = None
    breadth_m: float | None = None
    draught_m: float | None = None


class Quality(BaseModel, defer_build=True):
    """What was read, what was left out, and what was assumed."""

    format: str = ""
    source: str = Field("", description="The sentences or columns that were followed")
    speed_source: Literal["reported", "derived", "mixed"] = "reported"
    lines_read: int = 0
    max_gap_s: float = 3600
    dropped: dict[str, int] = Field(default_factory=dict, description="Count by reason")
    unused: dict[str, int] = Field(
        default_factory=dict, description="Sound lines that the track had no need of, by kind"
    )
    warnings: list[str] = Field(default_factory=list)


class Gap(BaseModel, defer_build=True):
    start_utc: str
    duration_s: float
    straight_nm: float
    is_jump: bool = Field(description="Its ends are too far apart for a ship to have sailed it")


class TrackSummary(Quality):
    """Distance and speed are over ground, and cover logged time only."""

    fixes: int
    first_utc: str = Field(description="Only a time of day, unless `is_dated`")
    last_utc: str
    is_dated: bool
    duration_s: float
    covered_s: float
    distance_nm: float
    speed2_kn2h: float = Field(description="Integral of the squared speed")
    max_speed_kn: float
    water_speed_s: float = Field(description="Covered time that has a speed through water")
    water_speed2_kn2h: float | None = Field(description="Its squared speed, integrated")
    gap_count: int
    gap_s: float
    gaps: list[Gap] = Field(description="The 200 longest, in order of time")
    vessel: Vessel | None
