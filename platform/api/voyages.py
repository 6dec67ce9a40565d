"""Routes that take a log and keep the result, and the files that are made from a stored voyage."""

import json
import re
from contextlib import ExitStack
from http import HTTPStatus
from itertools import chain
from typing import Any

from flask import Response, abort, jsonify, request
from flask_openapi import APIBlueprint
from pydantic import Field

from ecomarpol.common.errors import Busy, InvalidInput
from ecomarpol.common.language import _, current_language, listed
from ecomarpol.estimators import Estimate, Ship, VoyageResult, leg_tables, validate
from ecomarpol.estimators.footprint.routes.slower import slower_plan
from ecomarpol.gis_layers.tracks.options import TrackOptions
from ecomarpol.platform.api import openapi
from ecomarpol.platform.api.records import (
    NOT_FOUND,
    TAGS,
    RecordId,
    Stored,
    StoredTrack,
    StoredVoyage,
    find_record,
    finished_record,
    record_response,
)
from ecomarpol.platform.jobs.queue import Jobs
from ecomarpol.platform.jobs.voyages import computed_answer, run_record
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.voyage import REPORT_SUFFIXES, standalone, voyage_report
from ecomarpol.platform.store.job import State, checked_state
from ecomarpol.platform.store.voyages import Kind, Record, Upload, VoyageRequest, VoyageStore
from ecomarpol.platform.voyages.leg_files import LEG_FILES
from ecomarpol.platform.voyages.reading import read_logs
from ecomarpol.platform.voyages.samples import with_local_name
from ecomarpol.platform.voyages.ships import checked_ship
from ecomarpol.platform.web import current_settings, downloads, forms
from ecomarpol.platform.web.access import client_key, visible_layers
from ecomarpol.sample_nmea import SAMPLES

_SOURCE_PARTS = {
    "log": openapi.LOG_PART,
    "sample": {"type": "string", "enum": list(SAMPLES), "description": "In place of `log`"},
    "source": openapi.text_part(
        "In place of `log`: the id of a track or voyage, to use its log again"
    ),
}


def record_routes(kind: Kind, jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint(f"{kind}s", *TAGS[kind])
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
        responses={200: model, 202: Stored, **NOT_FOUND},
    )
    def get(path: RecordId) -> Response:
        record = find_record(jobs.store, path.id, kind)
        return record_response(record, checked_state(record), HTTPStatus.OK)

    @routes.delete(
        f"/{kind}s/<id>", operation_id=f"delete_{kind}", responses={204: None, **NOT_FOUND}
    )
    def delete(path: RecordId) -> Response:
        """Delete the log, with every result and job that rests on it"""
        find_record(jobs.store, path.id, kind).upload.delete()
        return Response(status=HTTPStatus.NO_CONTENT)

    @routes.get(
        f"/{kind}s/<id>/stretches",
        operation_id=f"get_{kind}_stretches",
        responses={200: {"content": {"application/json": {}}}, **NOT_FOUND},
    )
    def stretches(path: RecordId) -> Response:
        """Get the simplified track and series that the page draws"""
        return Response(
            finished_record(jobs.store, path.id, kind).stretches_json, mimetype="application/json"
        )

    return routes


def job_routes(jobs: Jobs) -> APIBlueprint:
    routes = openapi.blueprint("jobs", "Jobs", "Work on long logs")

    @routes.delete(
        "/jobs/<id>",
        operation_id="cancel_job",
        responses={204: None, 409: openapi.problem("It has finished"), **NOT_FOUND},
    )
    def cancel(path: RecordId) -> Response:
        """Cancel a job. Its log goes too, unless another result rests on it."""
        record = jobs.store.record(path.id)
        if record.state.status == "done":
            abort(HTTPStatus.CONFLICT, _("The job has finished. Delete its result instead."))
        record.discard()
        return Response(status=HTTPStatus.NO_CONTENT)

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
        return record_response(record, State(status="queued"), HTTPStatus.CREATED)
    run_record(record)
    state = record.state
    response = record_response(record, state, HTTPStatus.CREATED)
    if state.problem and not state.problem.question:
        record.discard()
    return response


class LegsPath(RecordId):
    suffix: str = Field(json_schema_extra={"enum": list(LEG_FILES)})


class ReportPath(RecordId):
    suffix: str = Field(json_schema_extra={"enum": list(REPORT_SUFFIXES)})


def voyage_file_routes(store: VoyageStore) -> APIBlueprint:
    routes = openapi.blueprint("voyage_files", *TAGS["voyage"])
    leg_types: dict[str, Any] = {file.media_type: {} for file in LEG_FILES.values()}
    report_types: dict[str, Any] = {REPORT_FILES[one].media_type: {} for one in REPORT_SUFFIXES}

    @routes.get(
        "/voyages/<id>/legs.<suffix>",
        operation_id="get_voyage_legs",
        responses={200: {"content": leg_types}, **NOT_FOUND},
    )
    def legs(path: LegsPath) -> Response:
        """Download every leg, as CSV, GeoJSON or GeoPackage"""
        if path.suffix not in LEG_FILES:
            abort(
                HTTPStatus.NOT_FOUND, _("The legs come as {formats}.", formats=", ".join(LEG_FILES))
            )
        record, file = finished_record(store, path.id, "voyage"), LEG_FILES[path.suffix]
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
        responses={200: {"content": report_types}, **NOT_FOUND},
    )
    def report(path: ReportPath) -> Response:
        """Download the report, as PDF, XLSX or a map that opens offline"""
        if path.suffix not in (*REPORT_SUFFIXES, "csv", downloads.PAGE_FORMAT):
            abort(
                HTTPStatus.NOT_FOUND,
                _("The report comes as {formats}.", formats=", ".join(REPORT_SUFFIXES)),
            )
        record = finished_record(store, path.id, "voyage")
        if record.request.language == current_language():
            answer, stretches = record.answer, json.loads(record.stretches_json)
        else:  # its stored warnings and labels are in another language
            answer, stretches = computed_answer(record)
        estimate = Estimate[VoyageResult].model_validate(answer)
        names = [log.name for log in record.upload.paths]
        ship = validate(Ship, with_local_name(record.request.ship or {}))
        made = voyage_report(estimate, ship, names)
        if path.suffix in REPORT_SUFFIXES:
            made = standalone(made, estimate.result.track, stretches)
        return downloads.report_response(made, path.suffix, f"{_stem(record)}-footprint")

    @routes.get(
        "/voyages/<id>/slower",
        operation_id="get_slower_plan",
        responses={200: {"content": {"application/json": {}}}, **NOT_FOUND},
    )
    def slower(path: RecordId) -> Response:
        """Get inputs for `air-emissions` that compare this voyage with one 10% slower"""
        record = finished_record(store, path.id, "voyage")
        ship = validate(Ship, with_local_name(record.request.ship or {}))
        return jsonify(slower_plan(VoyageResult.model_validate(record.answer["result"]), ship))

    return routes


def _stem(record: Record) -> str:
    name = record.upload.paths[0].name.partition(".")[0]
    return re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-") or "voyage"
