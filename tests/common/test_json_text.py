import ast
import math
from pathlib import Path

import numpy as np
import pytest
from flask import jsonify, render_template_string
from pydantic import BaseModel

from ecomarpol.common.json_text import json_bytes, json_text, with_nulls
from ecomarpol.platform.cli.terminal import print_json
from ecomarpol.platform.server.app import create_app
from ecomarpol.platform.settings import Settings
from support.strict_json import strictly

GIVEN = {"NaN": [math.nan, math.inf, np.float64("-inf"), 1.5], "text": "NaN, Infinity"}
WRITTEN = {"NaN": [None, None, None, 1.5], "text": "NaN, Infinity"}
ROOT = Path(__file__).parents[2]
OWN_WRITERS = {
    "common/json_text.py",
    # These hand a user's text on to a parser or a cell, where null would hide a fault.
    "estimators/risk/regions/polygons.py",
    "gis_layers/connectors/pages.py",
    "gis_layers/importing/gis_files.py",
    # It keeps such an input as the text "NaN", where null would repeat as a value not given.
    "estimators/core/estimate.py",
}


class Loose(BaseModel):
    value: dict


@pytest.mark.parametrize("write", [json_text, json_bytes])
def test_what_is_no_number_becomes_null(write):
    assert strictly(write(GIVEN)) == WRITTEN


def test_printed_numbers_are_mended_and_texts_are_not():
    printed = r'{"nan":[nan,inf,-inf,1e-05],"info":"a \" nan"}'
    assert strictly(with_nulls(printed)) == {"nan": [None, None, None, 1e-5], "info": 'a " nan'}


def test_responses_pages_and_commands(tmp_path, capsys):
    with create_app(Settings(data_dir=tmp_path)).test_request_context():
        assert strictly(jsonify(GIVEN).data) == WRITTEN
        assert strictly(render_template_string("{{ data | tojson }}", data=GIVEN)) == WRITTEN
    print_json(Loose(value=GIVEN))
    assert strictly(capsys.readouterr().out) == {"value": WRITTEN}


def test_no_module_writes_json_by_itself():
    def writes(node):
        if isinstance(node, ast.ImportFrom) and node.module in ("json", "pydantic_core"):
            return any(one.name in ("dump", "dumps", "to_json") for one in node.names)
        return isinstance(node, ast.Attribute) and ast.unparse(node) in ("json.dump", "json.dumps")

    writers = {
        path.relative_to(ROOT).as_posix()
        for package in ("common", "estimators", "gis_layers", "platform")
        for path in (ROOT / package).rglob("*.py")
        if "json" in (text := path.read_text("utf-8"))
        and any(map(writes, ast.walk(ast.parse(text))))
    }
    assert writers - OWN_WRITERS == set(), "use common/json_text.py"
