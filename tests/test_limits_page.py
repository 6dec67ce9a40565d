"""docs/limits.md gives the figures that the code enforces."""

import re
from pathlib import Path

from ecomarpol.common import archives, documents, records, tables
from ecomarpol.estimators import ESTIMATORS
from ecomarpol.estimators.core import coefficients, inputs
from ecomarpol.estimators.footprint.fleet import intervals as fleet_ports
from ecomarpol.estimators.footprint.fleet import rows as fleet_rows
from ecomarpol.estimators.footprint.inventory import model as inventory
from ecomarpol.estimators.footprint.inventory import ships as register
from ecomarpol.estimators.footprint.routes.description import MAX_CALLS
from ecomarpol.estimators.methods import outflow_damage, outflow_ship
from ecomarpol.estimators.risk import area_choice, index_a
from ecomarpol.estimators.risk.area_report import MAX_SPAN_KM
from ecomarpol.estimators.risk.drift import flow, plan
from ecomarpol.estimators.risk.outflow import compartments, guidelines, tanker
from ecomarpol.estimators.risk.regions import accident_inputs, polygons
from ecomarpol.gis_layers.currents import axes, copernicus, reading, source_file
from ecomarpol.gis_layers.currents import axes as times
from ecomarpol.gis_layers.geography import shapes as tangles
from ecomarpol.gis_layers.harbours import search as port_search
from ecomarpol.gis_layers.importing import files
from ecomarpol.gis_layers.importing import table_files as table
from ecomarpol.gis_layers.layers import cql, exports, search
from ecomarpol.gis_layers.tracks import cleaning as jumps
from ecomarpol.gis_layers.tracks import gpx, recording
from ecomarpol.platform.api import currents
from ecomarpol.platform.jobs import inventory_layer, queue
from ecomarpol.platform.ogc.definition import MAX_LIMIT
from ecomarpol.platform.server import serving
from ecomarpol.platform.settings import MAX_FORM_PARTS, Settings
from ecomarpol.platform.store import voyages
from ecomarpol.platform.web import access, forms

PAGE = Path(__file__).parents[1] / "docs" / "limits.md"
UNITS = {"": 1, " MB": 10**6, " GB": 10**9, " minutes": 60}


def most(estimator, name):
    limits = ESTIMATORS[estimator].input_model.model_fields[name].metadata
    (found,) = (
        getattr(one, key) for one in limits for key in ("max_length", "le") if hasattr(one, key)
    )
    return found


def same(first, second):
    assert first == second
    return first


def enforced():
    return {
        "One request": [Settings.max_upload_bytes, MAX_FORM_PARTS],
        "An option in a form": [forms._MAX_TEXT_CHARACTERS],
        "A log computed within its request": [
            Settings.max_inline_bytes,
            voyages._USUAL_PACKING_RATIO,
        ],
        "Jobs waiting or running": [queue.MAX_JOBS_OF_CLIENT, queue.MAX_JOBS],
        "Requests computed at once": [
            serving.THREADS[n] for n in ("queries", "estimates", "files")
        ],
        "Connections": [serving.MAX_CONNECTIONS],
        "Wrong secrets from one address": [access.MAX_FAILURES, access.FAILURE_WINDOW_S],
        "A document, or a part sent as text": [
            documents.MAX_DOCUMENT_BYTES,
            documents.MAX_TOML_CHARACTERS,
        ],
        "Nesting": [documents.MAX_DEPTH],
        "Names in one object": [documents.MAX_NAMES],
        "One text": [documents.MAX_TEXT_CHARACTERS],
        "Own coefficients": [coefficients.MAX_OVERRIDES],
        "Entries in a list of choices": [inputs.MAX_CHOSEN],
        "Segments of a voyage": [most("air-emissions", "segments")],
        "Calls on a route": [MAX_CALLS],
        "Speeds or sentences written into a request": [
            same(most("antifouling-erosion", "nmea"), most("antifouling-erosion", "track_s_kn"))
        ],
        "Fuels of `eu-compliance`": [most("eu-compliance", "fuels")],
        "Rows of a fleet": [most("fleet", "rows"), fleet_rows.MAX_FAULTS],
        "Rows of a fleet that name ports": [
            fleet_ports.MAX_ROWS_WITH_PORTS,
            fleet_ports.MAX_ROUTES,
        ],
        "Tanks of a design": [tanker.MAX_TANKS_ALONG, outflow_ship.MAX_TANKS_ACROSS],
        "Compartments": [compartments.MAX_BOXES, outflow_damage.MAX_FACES],
        "Damage": [outflow_damage.MAX_GROUPS, outflow_damage.MAX_MASKS, outflow_damage.MAX_PAIRS],
        "Steps of a damage variable": [guidelines.MAX_STEPS],
        "Falls of tide": [guidelines.MAX_TIDES, index_a.MAX_TIDES],
        "A sweep": [most("outflow-sweep", "layouts"), most("outflow-sweep", "spacing_count")],
        "Outflow cases of `risk-index`": [index_a.MAX_CASES],
        "Accidents": [
            accident_inputs.MAX_ACCIDENTS,
            accident_inputs.MAX_THRESHOLDS,
            polygons.MAX_CELLS,
        ],
        "Polygons as regions": [polygons.MAX_POLYGONS, polygons.MAX_VERTICES],
        "Accidents against polygons": [polygons.MAX_POINT_TESTS, polygons.MAX_EDGE_TESTS],
        "A drawn area": [
            most("area-report", "polygon"),
            MAX_SPAN_KM,
            area_choice.MAX_PERIMETER_DEG,
        ],
        "Tangles in polygons or a drawn area": [tangles.MAX_CROSSINGS, tangles.MAX_NEAR_PAIRS],
        "Particles of a drift": [most("drift", "particles"), plan.MAX_PARTICLE_STEPS],
        "Length of a drift": [most("drift", "duration_h"), plan.MAX_STEPS],
        "Spread of a drift": [flow.MAX_CELLS],
        "Bytes read, packed and unpacked": [archives.MAX_UNPACKED_BYTES],
        "Records: rows, points and sentences of the kinds that are read": [recording.MAX_RECORDS],
        "Archive entries": [archives.MAX_ENTRIES],
        "Unpacked size against packed": [archives._ANY_RATIO_BYTES, archives.MAX_RATIO],
        "Archives inside one another; a workbook is one": [archives.MAX_NESTING],
        "A ZIP inside another archive": [archives._MAX_INNER_ZIP_BYTES],
        "A workbook": [tables.MAX_WORKBOOK_BYTES, tables.MAX_XLS_BYTES],
        "Cells that a workbook's sheets span, empty ones included": [tables.MAX_SHEET_CELLS],
        "A workbook's text cells times its longest text": [tables.MAX_SHEET_TEXT_BYTES],
        "Line of a CSV file": [tables.MAX_LINE_CHARACTERS],
        "GPX": [gpx.MAX_DEPTH, gpx.MAX_TAG_BYTES],
        "Jumps in a track": [jumps._MAX_JUMPS],
        "An imported GeoJSON or KML file": [files.MAX_DOCUMENT_BYTES],
        "An imported table": [records.MAX_COLUMNS, table.MAX_CELLS],
        "A filter": [cql.MAX_CHARACTERS, cql.MAX_OPERATORS, cql.MAX_DEPTH],
        "A page of features": [MAX_LIMIT],
        "An export to XLSX": [exports.MAX_XLSX_CELLS],
        "A search of the map or the ports": [
            same(search.LONGEST_QUERY, port_search.LONGEST_QUERY),
            forms._MAX_LIMIT,
        ],
        "Cells at one time": [axes.MAX_CELLS, axes.LONGEST_AXIS],
        "Times": [times.MAX_TIMES],
        "Cells × times": [reading.MAX_VALUES],
        "One NetCDF chunk": [source_file._LARGEST_CHUNK_BYTES],
        "A download from Copernicus": [copernicus.MAX_DOWNLOAD_MB * 10**6],
        "Cells in one answer": [currents.MAX_CELLS],
        "AIS files": [inventory.MAX_FILES],
        "Vessels": [inventory.MAX_VESSELS, register.MAX_SHIPS],
        "Cells of the grid": [inventory.MAX_CELLS, inventory_layer.MAX_CELLS],
        "Positions of one vessel, with those of the few that share its place on disk": [
            recording.MAX_RECORDS
        ],
    }


def test_every_figure_is_the_enforced_one():
    rows = re.findall(r"^\| (?!What )(.+) \| (.+) \|$", PAGE.read_text("utf-8"), re.MULTILINE)
    stated = {
        what: [
            int(number.replace(",", "")) * UNITS[unit]
            for number, unit in re.findall(r"(\d[\d,]*)( MB| GB| minutes|)", limit)
        ]
        for what, limit in rows
    }
    assert stated == enforced()
