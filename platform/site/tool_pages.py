"""The estimators' pages, each from its template in templates/tools/, and their lists."""

from dataclasses import dataclass
from typing import Any

from flask import Blueprint, abort, render_template

from ecomarpol.common.language import N_
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.platform.web.access import visible_layers
from ecomarpol.platform.web.addresses import site_url
from ecomarpol.platform.web.form_fields import form_fields


@dataclass(frozen=True)
class ToolSection:
    title: str
    lead: str
    groups: dict[str, tuple[str, ...]]
    """The names of estimators, by heading."""


SECTIONS = {
    "estimators": ToolSection(
        N_("Estimators"),
        N_("Plan a voyage, or assess one from its log, one method at a time."),
        {
            N_("Into the air"): (
                "air-emissions",
                "route-footprint",
                "fleet",
                "cii",
                "eu-compliance",
            ),
            N_("Prepare the hull’s figures"): (
                "wetted-surface",
                "paint-thickness",
                "erosion-coefficient",
            ),
            N_("Into the sea"): (
                *("antifouling-erosion", "biocide", "bilge", "grey-water"),
                *("scrubber", "stern-tube", "ballast"),
            ),
            N_("From the map"): ("area-report",),
        },
    ),
    "oil-risk": ToolSection(
        N_("Oil risk"),
        N_("From a tanker’s tanks to tonnes and cost by sea region."),
        {
            N_("The ship"): ("oil-outflow", "outflow-sweep", "fuel-tank-outflow"),
            N_("The cost"): ("spill-cost", "risk-index", "towing"),
            N_("The region"): ("regional-risk", "accident-risk"),
        },
    ),
}


def tool_addresses() -> dict[str, str]:
    return {
        name: site_url(f"/{key}/{name}")
        for key, section in SECTIONS.items()
        for names in section.groups.values()
        for name in names
    }


def tool_page_routes() -> Blueprint:
    routes = Blueprint("tool_pages", __name__)
    any_section = f"<any({', '.join(map(repr, SECTIONS))}):key>"

    @routes.get(f"/{any_section}")
    def section(key: str) -> str:
        return render_template("tool_list.html", section=SECTIONS[key], key=key, tools=_tools(key))

    @routes.get(f"/{any_section}/<name>")
    def tool(key: str, name: str) -> str:
        tools = _tools(key)
        estimator = tools.get(name) or abort(404)
        return render_template(
            f"tools/{name}.html",
            section=SECTIONS[key],
            key=key,
            tools=tools,
            estimator=estimator,
            area_layers=_area_layers,
            fields=form_fields(estimator.input_model),
            page_data={"estimator": name, "example": estimator.example, "pages": tool_addresses()},
        )

    return routes


def _area_layers() -> dict[str, str]:
    return {name: one.layer.title.text for name, one in visible_layers().with_areas().items()}


def _tools(key: str) -> dict[str, Any]:
    names = (name for names in SECTIONS[key].groups.values() for name in names)
    return {name: ESTIMATORS[name] for name in names}
