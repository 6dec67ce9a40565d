"""Pieces of the OpenAPI document that several routes share."""

from collections.abc import Iterable
from typing import Any

from flask_openapi import APIBlueprint
from flask_openapi.models import Parameter, Schema
from pydantic import BaseModel

from ecomarpol.platform.problems import MEDIA_TYPE
from ecomarpol.platform.reports.runs import ReadingOptions

_SCHEMAS = "#/components/schemas/"


def blueprint(name: str, tag: str, description: str) -> APIBlueprint:
    return APIBlueprint(
        name,
        __name__,
        url_prefix="/api/v1",
        abp_tags=[{"name": tag, "description": description}],
        abp_responses={422: problem("The input cannot be used")},  # untranslated
    )


def problem(description: str) -> dict[str, Any]:
    content = {MEDIA_TYPE: {"schema": {"$ref": _SCHEMAS + "Problem"}}}  # untranslated
    return {"description": description, "content": content}


TOO_LARGE: dict[str | int, Any] = {413: problem("It is past a limit")}  # untranslated
BUSY: dict[str | int, Any] = {429: problem("No room now: wait for `Retry-After`")}  # untranslated
FOR_ADMIN: dict[str | int, Any] = {  # untranslated
    401: problem("Send the administrator's secret as a bearer token")
}


def reference(routes: APIBlueprint, model: type[BaseModel]) -> dict[str, str]:
    """Add an input model to the document, and return a reference to it."""
    schema = model.model_json_schema(ref_template=_SCHEMAS + "{model}")
    for name, inner in (schema.pop("$defs", {}) | {model.__name__: schema}).items():
        routes.components_schemas[name] = Schema(**inner)
    return {"$ref": _SCHEMAS + model.__name__}


def add_query(
    routes: APIBlueprint, operation_id: str, parameters: Iterable[dict[str, Any]]
) -> None:
    """Add them to a finished GET route, as its path model replaces any given to the decorator."""
    operations = {path.get.operationId: path.get for path in routes.paths.values() if path.get}
    operations[operation_id].parameters += [
        Parameter.model_validate({"in": "query", **one}) for one in parameters
    ]


def multipart(parts: dict[str, Any]) -> dict[str, Any]:
    return {"multipart/form-data": {"schema": {"type": "object", "properties": parts}}}


def files_part(description: str) -> dict[str, Any]:
    file = {"type": "string", "format": "binary"}
    return {"type": "array", "items": file, "description": description}


def text_part(description: str | None) -> dict[str, Any]:
    """The empty example keeps the manual's form from sending the word "string"."""
    return {"type": "string", "description": description or "", "example": ""}


def text_parts(model: type[BaseModel], *left_out: str) -> dict[str, Any]:
    fields = model.model_fields.items()
    return {name: text_part(one.description) for name, one in fields if name not in left_out}


LOG_PART = files_part(  # untranslated
    "NMEA 0183, AIS, GPX, CSV or XLSX; plain, gzip or ZIP; one file or several"
)
OPTION_PARTS = text_parts(ReadingOptions)
