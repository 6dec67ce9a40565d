"""How a stored track, voyage or job appears over HTTP."""

from http import HTTPStatus
from typing import Any, Literal

from flask import Response, abort, jsonify
from pydantic import BaseModel, Field

from ecomarpol.common.language import N_, _
from ecomarpol.estimators import Estimate, VoyageResult
from ecomarpol.gis_layers.tracks.summary import TrackSummary
from ecomarpol.platform.api import openapi
from ecomarpol.platform.reports.voyage import REPORT_SUFFIXES
from ecomarpol.platform.store.job import Gone, State
from ecomarpol.platform.store.voyages import Kind, Record, VoyageRequest, VoyageStore
from ecomarpol.platform.voyages.leg_files import LEG_FILES
from ecomarpol.platform.voyages.samples import samples_among
from ecomarpol.platform.web.access import is_admin
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.errors import problem_response

TAGS = {  # untranslated
    "voyage": ("Voyages", "A log and a ship in, the whole footprint out"),
    "track": ("Tracks", "What a log holds, and what was done to it"),
}
_WITHOUT_RESULT = {
    "queued": N_("This {kind} has no result: it is queued."),
    "running": N_("This {kind} has no result: it is running."),
    "failed": N_("This {kind} has no result: it is failed."),
}
NOT_FOUND: dict[str | int, Any] = {404: openapi.problem("It was deleted or has expired")}


class RecordId(BaseModel):
    id: str = Field(description="The end of the `Location`. Whoever holds it can read and delete.")


class Stored(BaseModel):
    id: str
    status: Literal["queued", "running", "done"]
    progress: float = Field(description="From 0 to 1")
    links: dict[str, str]
    expires_utc: str
    files: list[str]
    sample: str | None = Field(description="The id of the bundled sample, if the log is one")
    order: VoyageRequest


class StoredTrack(Stored):
    track: TrackSummary
    version: str = Field(description="The release that computed it")


class StoredVoyage(Estimate[VoyageResult], Stored):
    pass


def find_record(store: VoyageStore, record_id: str, kind: Kind) -> Record:
    record = store.record(record_id)
    if record.request.kind != kind:
        raise Gone
    if record.request.with_private_layers and not is_admin():
        abort(
            HTTPStatus.FORBIDDEN,
            _(
                "This result uses private layers. Log in at {url} to see it.",
                url=site_url("/admin"),
            ),
        )
    return record


def finished_record(store: VoyageStore, record_id: str, kind: Kind) -> Record:
    record = find_record(store, record_id, kind)
    if (status := record.state.status) != "done":
        abort(
            HTTPStatus.CONFLICT,
            _(_WITHOUT_RESULT[status], kind=_("voyage") if kind == "voyage" else _("track")),
        )
    return record


def address(record: Record) -> str:
    return site_url(f"/api/v1/{record.request.kind}s/{record.id}")


def record_response(record: Record, state: State, done_status: int) -> Response:
    """Answer with the result, with 202 while it is computed, or with why it failed."""
    if state.problem:
        source = record.id if state.problem.question else None
        return problem_response(state.problem.model_copy(update={"source": source}))
    paths = record.upload.paths
    stored = Stored(
        id=record.id,
        status=state.status,
        progress=state.progress,
        links=_links(record, state),
        expires_utc=f"{record.upload.expires:%Y-%m-%dT%H:%M:%SZ}",
        files=[path.name for path in paths],
        sample=next((sample.id for sample in samples_among(paths)), None),
        order=record.request,
    )
    answer: dict[str, Any] = {} if state.is_unfinished else record.answer
    response = jsonify(answer | stored.model_dump(mode="json"))
    response.status_code = 202 if state.is_unfinished else done_status
    response.location = address(record)
    if state.is_unfinished:
        response.headers["Retry-After"] = "1"
    return response


def _links(record: Record, state: State) -> dict[str, str]:
    own, is_voyage = address(record), record.request.kind == "voyage"
    page = site_url(f"/voyage/{'' if is_voyage else 'track/'}{record.id}")
    links = {"self": own, "page": page}
    if state.is_unfinished:
        return links | {"job": site_url(f"/api/v1/jobs/{record.id}")}
    files = {"legs": tuple(LEG_FILES), "report": REPORT_SUFFIXES} if is_voyage else {}
    links |= {f"{name}_{one}": f"{own}/{name}.{one}" for name in files for one in files[name]}
    links |= {"slower": f"{own}/slower"} if is_voyage else {}
    return links | {"stretches": f"{own}/stretches"}
