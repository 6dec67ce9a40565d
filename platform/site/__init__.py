"""The pages."""

import mimetypes

from flask import Flask
from flask_compress import Compress

from ecomarpol.platform.site.admin import admin_currents_routes, admin_page_routes
from ecomarpol.platform.site.admin_inventory import admin_inventory_routes
from ecomarpol.platform.site.methods_page import methods_page_routes
from ecomarpol.platform.site.pages import page_routes
from ecomarpol.platform.site.tool_pages import tool_page_routes

_COMPRESSED_TYPES = [
    "application/geo+json", "application/json", "image/svg+xml",
    "text/css", "text/csv", "text/html", "text/javascript",
]  # fmt: skip


def register_site(app: Flask) -> None:
    # Browsers refuse a module of any other type, and some systems' own tables give another.
    for suffix in (".js", ".mjs"):
        mimetypes.add_type("text/javascript", suffix)
    app.config["COMPRESS_MIMETYPES"] = _COMPRESSED_TYPES
    Compress(app)
    app.register_blueprint(page_routes())
    app.register_blueprint(admin_page_routes())
    app.register_blueprint(admin_currents_routes())
    app.register_blueprint(admin_inventory_routes())
    app.register_blueprint(tool_page_routes())
    app.register_blueprint(methods_page_routes())
