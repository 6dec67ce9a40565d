"""Tracks, voyages and their jobs: taking a log, keeping the result, and the files made from it."""

import json
import re
from contextlib import ExitStack
from itertools import chain
from typing import Any, Literal

from flask import Response, abort, jsonify, request
from flask_openapi import APIBlueprint
from pydantic import BaseModel, Field

from ecomarpol.common.errors import Busy, InvalidInput
from ecomarpol.common.language import N_, _, current_language, listed
from ecomarpol.estimators import Estimate, Ship, VoyageResult, leg_tables, validate
from ecomarpol.estimators.footprint.routes.slower import slower_plan
from ecomarpol.gis_layers.tracks.options import TrackOptions
from ecomarpol.gis_layers.tracks.summary import TrackSummary
from ecomarpol.platform.api import openapi
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.jobs.voyages import computed_answer, run_record
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.leg_files import LEG_FILES
from ecomarpol.platform.reports.presenters.voyage import REPORT_SUFFIXES
from ecomarpol.platform.reports.runs import Run, checked_ship, read_logs, report_of
from ecomarpol.platform.samples import samples_among, with_local_name
from ecomarpol.platform.store.job import Gone, State, checked_state
from ecomarpol.platform.store.voyages import Kind, Record, Upload, VoyageRequest, VoyageStore
from ecomarpol.platform.web import current_settings, downloads, forms
from ecomarpol.platform.web.access import client_key, is_admin, visible_layers
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.errors import problem_response
from ecomarpol.sample_nmea import SAMPLES

_SOURCE_PARTS = {
    "log": openapi.LOG_PART,
    "sample": {"type": "string", "enum": list(SAMPLES), "description": "In place of `log`"},
    "source": openapi.text_part(
        "In place of `log`: the id of a track or voyage, to use its log again"
    ),
}
_TAGS = {  # untranslated
    "voyage": ("Voyages", "A log and a ship in, the whole footprint out"),
    "track": ("Tracks", "What a log holds, and what was done to it"),
}
_WITHOUT_RESULT = {
    "queued": N_("This {kind} has no result: it is queued."),
    "running": N_("This {kind} has no result: it is running."),
    "failed": N_("This {kind} has no result: it is failed."),
}
_NOT_FOUND: dict[str | int, Any] = {404: openapi.problem("It was deleted or has expired")}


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


class LegsPath(RecordId):
    suffix: str = Field(json_schema_extra={"enum": list(LEG_FILES)})


class ReportPath(RecordId):
    suffix: str = Field(json_schema_extra={"enum": list(REPORT_SUFFIXES)})


def record_routes(kind: Kind, jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint(f"{kind}s", *_TAGS[kind])
    model = StoredVoyage if kind == "voyage" else StoredTrack
    parts: dict[str, Any] = _SOURCE_PARTS | openapi.OPTION_PARTS
    if kind == "voyage":
        fill_gaps = {"type": "boolean", "default": False, "description": "Also estimate the gaps"}
        parts |= {"ship": openapi.reference(routes, Ship), "fill_gaps": fill_gaps}

    @routes.post(
        f"/{kind}s",
        operation_id=f"create_{kind}",
        summary="Compute a voyage's footprint" if kind == "voyage" else "Read a log",
        description="A long log becomes a job, with status 202: ask `Location` until it gives 200.",
        request_body={"content": openapi.multipart(parts), "required": True},
        responses={201: model, 202: Stored, **openapi.TOO_LARGE, **openapi.BUSY},
    )
    def create() -> Response:
        forms.refuse_other_body("-F log=@voyage.nmea" + " -F ship=@ship.json" * (kind == "voyage"))
        forms.refuse_unknown_parts([*request.form, *request.files, *request.args], parts)
        forms.refuse_repeated_parts()
        asked = _asked(kind)
        return _start(jobs, _upload(jobs).add_record(asked, State(status="queued")))

    @routes.get(
        f"/{kind}s/<id>",
        operation_id=f"get_{kind}",
        summary=f"Get a {kind}, or the progress of its job",
        responses={200: model, 202: Stored, **_NOT_FOUND},
    )
    def get(path: RecordId) -> Response:
        record = _find_record(jobs.store, path.id, kind)
        return _record_response(record, checked_state(record), 200)

    @routes.delete(
        f"/{kind}s/<id>", operation_id=f"delete_{kind}", responses={204: None, **_NOT_FOUND}
    )
    def delete(path: RecordId) -> Response:
        """Delete the log, with every result and job that rests on it"""
        _find_record(jobs.store, path.id, kind).upload.delete()
        return Response(status=204)

    @routes.get(
        f"/{kind}s/<id>/stretches",
        operation_id=f"get_{kind}_stretches",
        responses={200: {"content": {"application/json": {}}}, **_NOT_FOUND},
    )
    def stretches(path: RecordId) -> Response:
        """Get the simplified track and series that the page draws"""
        return Response(
            _finished_record(jobs.store, path.id, kind).stretches_json, mimetype="application/json"
        )

    return routes


def job_routes(jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint("jobs", "Jobs", "Work on long logs")

    @routes.delete(
        "/jobs/<id>",
        operation_id="cancel_job",
        responses={204: None, 409: openapi.problem("It has finished"), **_NOT_FOUND},
    )
    def cancel(path: RecordId) -> Response:
        """Cancel a job. Its log goes too, unless another result rests on it."""
        record = jobs.store.record(path.id)
        if record.state.status == "done":
            abort(409, _("The job has finished. Delete its result instead."))
        record.discard()
        return Response(status=204)

    return routes


def _asked(kind: Kind) -> VoyageRequest:
    """Check all but the log, so that a slip is reported before any long work."""
    options = forms.reading_options()
    TrackOptions.parse(**options.model_dump())
    if kind == "track":
        return VoyageRequest(kind=kind, options=options, language=current_language())
    ship = forms.document_part("ship")
    if ship is None:
        example = '{"ship_type": "ferry_ropax", "size": 30000}'
        raise InvalidInput(
            _("Send the part `ship`, such as {example}.", example=example), field="ship"
        )
    given = checked_ship(ship).model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return VoyageRequest(
        kind=kind,
        options=options,
        ship=with_local_name(given),
        fill_gaps=forms.flag_part("fill_gaps"),
        with_private_layers=any(one.layer.is_private for one in visible_layers().values()),
        language=current_language(),
    )


def _upload(jobs: Jobs) -> Upload:
    files, sample, source = forms.log_parts(), forms.text_part("sample"), forms.text_part("source")
    if sum(map(bool, (files, sample, source))) != 1:
        raise InvalidInput(
            _(
                "Send the log as a file in the part `log` of a multipart form, or give one of "
                "`sample` and `source` instead."
            ),
            field="log",
        )
    if source:
        return jobs.store.record(source).upload
    if sample and sample not in SAMPLES:
        raise InvalidInput(_("The samples are {samples}.", samples=listed(SAMPLES)), field="sample")
    with ExitStack() as stack:
        if sample:
            path = SAMPLES[sample].log_path
            files = [(path.name, stack.enter_context(path.open("rb")))]
        return jobs.store.add_upload(files, current_settings().keep_days)


def _start(jobs: Jobs, record: Record) -> Response:
    if record.upload.likely_unpacked_bytes > current_settings().max_inline_bytes:
        try:
            jobs.admissions.admit(record.id, client_key())
        except Busy:
            record.discard()
            raise
        jobs.enqueue(record)
        return _record_response(record, State(status="queued"), 201)
    run_record(record)
    state = record.state
    response = _record_response(record, state, 201)
    if state.problem and not state.problem.question:
        record.discard()
    return response


def voyage_file_routes(store: VoyageStore) -> APIBlueprint:
    routes = openapi.blueprint("voyage_files", *_TAGS["voyage"])
    leg_types: dict[str, Any] = {file.media_type: {} for file in LEG_FILES.values()}
    report_types: dict[str, Any] = {REPORT_FILES[one].media_type: {} for one in REPORT_SUFFIXES}

    @routes.get(
        "/voyages/<id>/legs.<suffix>",
        operation_id="get_voyage_legs",
        responses={200: {"content": leg_types}, **_NOT_FOUND},
    )
    def legs(path: LegsPath) -> Response:
        """Download every leg, as CSV, GeoJSON or GeoPackage"""
        if path.suffix not in LEG_FILES:
            abort(404, _("The legs come as {formats}.", formats=", ".join(LEG_FILES)))
        record, file = _finished_record(store, path.id, "voyage"), LEG_FILES[path.suffix]
        asked = record.request
        track = read_logs(record.upload.paths, asked.options)
        tables = leg_tables(track, asked.ship or {}, fill_gaps=asked.fill_gaps)
        pieces = file.write(track, tables)
        first = next(pieces)  # a GeoPackage is written now, while a fault can still set the status
        name = f"{_stem(record)}-legs.{path.suffix}"
        return downloads.attachment(chain([first], pieces), file.media_type, name)

    @routes.get(
        "/voyages/<id>/report.<suffix>",
        operation_id="get_voyage_report",
        responses={200: {"content": report_types}, **_NOT_FOUND},
    )
    def report(path: ReportPath) -> Response:
        """Download the report, as PDF, XLSX or a map that opens offline"""
        if path.suffix not in (*REPORT_SUFFIXES, "csv", downloads.PAGE_FORMAT):
            abort(404, _("The report comes as {formats}.", formats=", ".join(REPORT_SUFFIXES)))
        record = _finished_record(store, path.id, "voyage")
        if record.request.language == current_language():
            answer, stretches = record.answer, json.loads(record.stretches_json)
        else:  # its stored warnings and labels are in another language
            answer, stretches = computed_answer(record)
        estimate = Estimate[VoyageResult].model_validate(answer)
        names = [log.name for log in record.upload.paths]
        ship = validate(Ship, with_local_name(record.request.ship or {}))
        drawn = stretches if path.suffix in REPORT_SUFFIXES else None
        made = report_of(Run.of_voyage(estimate, ship, names, drawn))
        return downloads.report_response(made, path.suffix, f"{_stem(record)}-footprint")

    @routes.get(
        "/voyages/<id>/slower",
        operation_id="get_slower_plan",
        responses={200: {"content": {"application/json": {}}}, **_NOT_FOUND},
    )
    def slower(path: RecordId) -> Response:
        """Get inputs for `air-emissions` that compare this voyage with one 10% slower"""
        record = _finished_record(store, path.id, "voyage")
        ship = validate(Ship, with_local_name(record.request.ship or {}))
        return jsonify(slower_plan(VoyageResult.model_validate(record.answer["result"]), ship))

    return routes


def _stem(record: Record) -> str:
    name = record.upload.paths[0].name.partition(".")[0]
    return re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-") or "voyage"


def _find_record(store: VoyageStore, record_id: str, kind: Kind) -> Record:
    record = store.record(record_id)
    if record.request.kind != kind:
        raise Gone
    if record.request.with_private_layers and not is_admin():
        message = _(
            "This result uses private layers. Log in at {url} to see it.", url=site_url("/admin")
        )
        abort(403, message)
    return record


def _finished_record(store: VoyageStore, record_id: str, kind: Kind) -> Record:
    record = _find_record(store, record_id, kind)
    if (status := record.state.status) != "done":
        abort(409, _(_WITHOUT_RESULT[status], kind=_("voyage") if kind == "voyage" else _("track")))
    return record


def _address(record: Record) -> str:
    return site_url(f"/api/v1/{record.request.kind}s/{record.id}")


def _record_response(record: Record, state: State, done_status: int) -> Response:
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
    response.location = _address(record)
    if state.is_unfinished:
        response.headers["Retry-After"] = "1"
    return response


def _links(record: Record, state: State) -> dict[str, str]:
    own, is_voyage = _address(record), record.request.kind == "voyage"
    page = site_url(f"/voyage/{'' if is_voyage else 'track/'}{record.id}")
    links = {"self": own, "page": page}
    if state.is_unfinished:
        return links | {"job": site_url(f"/api/v1/jobs/{record.id}")}
    files = {"legs": tuple(LEG_FILES), "report": REPORT_SUFFIXES} if is_voyage else {}
    links |= {f"{name}_{one}": f"{own}/{name}.{one}" for name in files for one in files[name]}
    links |= {"slower": f"{own}/slower"} if is_voyage else {}
    return links | {"stretches": f"{own}/stretches"}
