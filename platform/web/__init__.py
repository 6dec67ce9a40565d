"""What every route shares: who asks and in which language, forms, downloads and errors."""

from flask import current_app

from ecomarpol.platform.settings import Settings


def current_settings() -> Settings:
    return current_app.config["SETTINGS"]
