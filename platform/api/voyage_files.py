"""What is made from a stored voyage: its legs, its report and a slower plan."""

import json
import re
from http import HTTPStatus
from itertools import chain
from typing import Any

from flask import Response, abort, jsonify
from flask_openapi import APIBlueprint
from pydantic import Field

from ecomarpol.common.language import _, current_language
from ecomarpol.estimators import Estimate, Ship, VoyageResult, leg_tables, validate
from ecomarpol.estimators.footprint.routes.slower import slower_plan
from ecomarpol.platform.api import downloads, openapi
from ecomarpol.platform.api.records import NOT_FOUND, TAGS, RecordId, finished_record
from ecomarpol.platform.reports.files import REPORT_FILES
from ecomarpol.platform.reports.voyage import REPORT_SUFFIXES, standalone, voyage_report
from ecomarpol.platform.voyages import work
from ecomarpol.platform.voyages.leg_files import LEG_FILES
from ecomarpol.platform.voyages.reading import read_logs
from ecomarpol.platform.voyages.samples import with_local_name
from ecomarpol.platform.voyages.store import Record, Store


class LegsPath(RecordId):
    suffix: str = Field(json_schema_extra={"enum": list(LEG_FILES)})


class ReportPath(RecordId):
    suffix: str = Field(json_schema_extra={"enum": list(REPORT_SUFFIXES)})


def voyage_file_routes(store: Store) -> APIBlueprint:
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
        order = record.order
        track = read_logs(record.upload.paths, order.options)
        tables = leg_tables(track, order.ship or {}, fill_gaps=order.fill_gaps)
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
        if record.order.language == current_language():
            answer, stretches = record.answer, json.loads(record.stretches_json)
        else:  # its stored warnings and labels are in another language
            answer, stretches = work.computed(record)
        estimate = Estimate[VoyageResult].model_validate(answer)
        names = [log.name for log in record.upload.paths]
        ship = validate(Ship, with_local_name(record.order.ship or {}))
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
        ship = validate(Ship, with_local_name(record.order.ship or {}))
        return jsonify(slower_plan(VoyageResult.model_validate(record.answer["result"]), ship))

    return routes


def _stem(record: Record) -> str:
    name = record.upload.paths[0].name.partition(".")[0]
    return re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-") or "voyage"
