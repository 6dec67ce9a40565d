"""What a planned voyage can name: ports and ship types."""

from dataclasses import asdict

from flask import request
from flask_openapi import APIBlueprint
from pydantic import BaseModel, Field

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _
from ecomarpol.estimators import ship_types
from ecomarpol.gis_layers.harbours.names import LONGEST_QUERY as LONGEST_QUERY
from ecomarpol.gis_layers.harbours.search import search_ports
from ecomarpol.platform.api import openapi
from ecomarpol.platform.web import forms


class FoundPort(BaseModel):
    id: str = Field(description="Stable and unique: the UN/LOCODE, where the port has its own")
    label: str = Field(description="Names this port in a route, as `id` does")
    name: str
    name_el: str | None = Field(
        description="Model-compiled, for the main Greek ports and some others"
    )
    locode: str | None
    country: str | None
    lon: float
    lat: float
    source: str
    part_of: str | None = Field(description="The id of the port of which it is a terminal")


class FoundPorts(BaseModel):
    ports: list[FoundPort] = Field(description="The best match first")


def port_routes() -> APIBlueprint:
    routes = openapi.blueprint("ports", "Ports and ship types", "What a route can name")
    query = {"type": "string", "maxLength": LONGEST_QUERY}
    parameters = [
        {"name": "q", "in": "query", "required": True, "schema": query},
        forms.LIMIT_PARAMETER,
    ]

    @routes.get(
        "/ports",
        operation_id="search_ports",
        openapi_extensions={"parameters": parameters},
        responses={200: FoundPorts},
    )
    def find_ports() -> dict[str, object]:
        """Search ports by name, in Latin or Greek letters, or by UN/LOCODE"""
        forms.refuse_unknown_parts(list(request.args), ["q", "limit"])
        text = request.args.get("q")
        if text is None or len(text) > LONGEST_QUERY:
            message = _(
                "Give a name or a UN/LOCODE, of at most {most} characters.", most=LONGEST_QUERY
            )
            raise InvalidInput(message, field="q")
        found = search_ports(text, forms.search_limit())
        ports = [FoundPort.model_validate(port, from_attributes=True) for port in found]
        return FoundPorts(ports=ports).model_dump()

    @routes.get(
        "/ship-types",
        operation_id="list_ship_types",
        responses={200: {"content": {"application/json": {}}}},
    )
    def list_ship_types() -> dict[str, object]:
        """List the ship types, each with the unit of its size"""
        kinds = [
            asdict(kind) | {"label": _(kind.label), "size_label": _(kind.size_label)}
            for kind in ship_types()
        ]
        return {"ship_types": kinds}

    return routes
