"""The page of surface currents, and of where things would drift."""

from flask import Blueprint, render_template

from ecomarpol.estimators.risk.drift.inputs import DriftInputs
from ecomarpol.platform.site.form_fields import form_fields


def currents_page_routes() -> Blueprint:
    routes = Blueprint("currents_page", __name__)

    @routes.get("/currents")
    def currents() -> str:
        return render_template("currents.html", fields=form_fields(DriftInputs))

    return routes
