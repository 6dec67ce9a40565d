"""Errors as RFC 9457 problem details. A request answers with one, and a failed job stores one."""

from http import HTTPStatus
from typing import Any

from pydantic import BaseModel, Field

from ecomarpol.common.errors import AnswerNeeded, FieldError, InvalidInput, TooLarge
from ecomarpol.common.language import N_, _
from ecomarpol.common.storage import is_disk_full

MEDIA_TYPE = "application/problem+json"
_TITLES = {
    400: N_("Bad Request"),
    401: N_("Unauthorized"),
    403: N_("Forbidden"),
    404: N_("Not Found"),
    405: N_("Method Not Allowed"),
    409: N_("Conflict"),
    413: N_("Request Entity Too Large"),
    422: N_("Unprocessable Entity"),
    429: N_("Too Many Requests"),
    500: N_("Internal Server Error"),
    503: N_("Service Unavailable"),
    507: N_("Insufficient Storage"),
}
DETAILS = {
    404: N_("There is nothing at this address. Check its spelling."),
    405: N_("This address does not take that method."),
    500: N_("The server met an error. Its log has the details."),
    507: N_("The server's disk is full, or cannot be written. Tell its administrator."),
}


class Problem(BaseModel):
    title: str
    status: int
    detail: str
    errors: list[FieldError] = Field(default_factory=list, description="The fields at fault")
    question: dict[str, Any] | None = Field(
        None, description="Set when a log can be read once `option` is given; holds the choices"
    )
    source: str | None = Field(None, description="With a `question`: send this in place of `log`")


def plain_problem(status: int, detail: str) -> Problem:
    return Problem(
        title=_(_TITLES.get(status, HTTPStatus(status).phrase)), status=status, detail=detail
    )


def problem_of_fault(error: Exception) -> Problem:
    """Describe a fault of the server's own, with none of its text."""
    status = 507 if is_disk_full(error) else 500
    return plain_problem(status, _(DETAILS[status]))


def problem_of(error: InvalidInput) -> Problem:
    problem = plain_problem(413 if isinstance(error, TooLarge) else 422, str(error))
    problem.errors = error.errors
    problem.question = error.question if isinstance(error, AnswerNeeded) else None
    return problem
