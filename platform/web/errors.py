"""Answering an error with problem details, or with a page when a person followed a link."""

import logging

from flask import Flask, Response, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from ecomarpol.common.documents import MAX_DOCUMENT_BYTES
from ecomarpol.common.errors import Busy, InvalidInput
from ecomarpol.common.language import N_, _
from ecomarpol.common.storage import is_disk_full
from ecomarpol.platform.problems import DETAILS, MEDIA_TYPE, Problem, plain_problem, problem_of
from ecomarpol.platform.settings import MAX_FORM_PARTS, Settings
from ecomarpol.platform.web import current_settings

_log = logging.getLogger(__name__)
_PROGRAM_PATHS = ("/api/", "/tiles/", "/static/", "/openapi/", "/ogc/")


class DiskFull(HTTPException):
    code, description = 507, DETAILS[507]


def problem_response(problem: Problem) -> Response:
    if request.path.startswith(_PROGRAM_PATHS):
        response = jsonify(problem.model_dump(mode="json", exclude_none=True))
        response.content_type = MEDIA_TYPE
    else:
        response = make_response(render_template("error.html", problem=problem))
    response.status_code = problem.status
    return response


def too_large_detail(settings: Settings) -> str:
    return _(
        "A request may hold up to {most_mb:,.0f} MB, in up to {most_files:,} files. Pack "
        "the logs as gzip or ZIP, or split them.",
        most_mb=settings.max_upload_bytes / 10**6,
        most_files=MAX_FORM_PARTS,
    )


def _http_error(error: HTTPException) -> Response:
    if is_disk_full(getattr(error, "original_exception", None)):
        error = DiskFull()
    # Flask wraps an unexpected exception in a plain 500, so none of its text reaches the client.
    status, detail = error.code or 500, error.description or ""
    if detail == type(error).description:  # Werkzeug's own words
        detail = _(DETAILS.get(status, N_("The request could not be answered.")))
    problem = plain_problem(status, detail)
    if isinstance(error, DiskFull):
        _log.error("A request was refused, since the disk is full.")
    if isinstance(error, RequestEntityTooLarge):
        of_text = _("A part sent as text may hold {most} MB.", most=MAX_DOCUMENT_BYTES // 10**6)
        problem.detail = f"{too_large_detail(current_settings())} {of_text}"
    response = problem_response(problem)
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response


def _disk_error(error: OSError) -> Response:
    if not is_disk_full(error):
        raise error
    return _http_error(DiskFull())


def _busy(error: Busy) -> Response:
    response = problem_response(plain_problem(429, str(error)))
    response.headers["Retry-After"] = str(error.retry_after_s)
    return response


def register_problems(app: Flask) -> None:
    app.register_error_handler(Busy, _busy)
    app.register_error_handler(OSError, _disk_error)
    app.register_error_handler(InvalidInput, lambda error: problem_response(problem_of(error)))
    app.register_error_handler(HTTPException, _http_error)
