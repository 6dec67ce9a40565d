"""The files that a report can become. The heavy writers are imported when first used."""

import io
from collections.abc import Callable
from dataclasses import dataclass

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.json_text import json_text
from ecomarpol.common.language import N_, _
from ecomarpol.platform.reports.cautions import LEADING_TITLE
from ecomarpol.platform.reports.model import Report
from ecomarpol.platform.reports.spreadsheets import report_csv, report_xlsx


@dataclass(frozen=True)
class ReportFile:
    label: str
    media_type: str
    writer: Callable[[Report], bytes]
    suits: Callable[[Report], object] = lambda report: True
    lack: str = N_("This result has nothing to put on a map.")

    def write(self, report: Report) -> bytes:
        if not self.suits(report):
            raise InvalidInput(_(self.lack), field="format")
        return self.writer(report)


def _pdf(report: Report) -> bytes:
    from ecomarpol.platform.reports.pdf import report_pdf

    return report_pdf(report)


def _map_page(report: Report) -> bytes:
    from ecomarpol.platform.reports.map_page import map_page

    # Its panel lists the warnings, and counts the unconfirmed among the assumptions.
    leading = [f"{_(LEADING_TITLE)}: {' '.join(report.leading)}"] if report.leading else []
    shown = {
        "warnings": [*report.warnings, *leading],
        "assumptions": [one for one in report.assumptions if one.kind == "source"],
    }
    return map_page(report.model_copy(update=shown), report.maps[0])


def _geojson(report: Report) -> bytes:
    collection = {"type": "FeatureCollection", "features": report.features}
    return json_text(collection | {"warnings": report.warnings} | report.provenance).encode()


def _geopackage(report: Report) -> bytes:
    import geopandas

    from ecomarpol.gis_layers.geopackage import write_table

    frame, file = geopandas.GeoDataFrame.from_features(report.features), io.BytesIO()
    write_table(
        file,
        "result",
        frame.drop(columns="geometry"),
        frame.geometry,
        metadata={"provenance": json_text(report.provenance)},
        DESCRIPTION=" ".join([report.title + ".", *report.warnings]),
    )
    return file.getvalue()


def _legs_or_table(report: Report) -> bytes:
    """As for a voyage, a file named .csv holds the legs where there are any."""
    return b"".join(report.legs_csv()) if report.legs_csv else report_csv(report)


def _has_features(report: Report) -> bool:
    return bool(report.features)


LEGS_FORMAT = "legs.csv"
REPORT_FILES = {
    "pdf": ReportFile("PDF", "application/pdf", _pdf),
    "xlsx": ReportFile(
        "XLSX", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", report_xlsx
    ),
    "csv": ReportFile("CSV", "text/csv", _legs_or_table),
    LEGS_FORMAT: ReportFile(
        N_("Legs as CSV"),
        "text/csv",
        _legs_or_table,
        lambda report: report.legs_csv,
        N_("This result has no legs."),
    ),
    "geojson": ReportFile("GeoJSON", "application/geo+json", _geojson, _has_features),
    "gpkg": ReportFile("GeoPackage", "application/geopackage+sqlite3", _geopackage, _has_features),
    "html": ReportFile(N_("Offline map"), "text/html", _map_page, lambda report: report.maps),
}
