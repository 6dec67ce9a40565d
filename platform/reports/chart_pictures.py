"""Charts as SVG, drawn in a process of their own.

vl-convert aborts on text that it cannot measure, and never frees its JavaScript engine.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import ecomarpol.static
from ecomarpol.common.json_text import json_text
from ecomarpol.platform.reports.charts import THEME

_STATIC = Path(ecomarpol.static.__file__).parent
FONTS = _STATIC / "vendor" / "noto-sans"
_PATIENCE_S = 120
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def chart_pictures(specs: list[dict[str, Any]]) -> list[str]:
    if not specs:
        return []
    command = [sys.executable, "-P", "-m", __name__]
    sent = json_text(_cleaned(specs)).encode()
    drawn = subprocess.run(
        command, input=sent, stdout=subprocess.PIPE, timeout=_PATIENCE_S, check=True
    )
    return json.loads(drawn.stdout)


def _cleaned(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _cleaned(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_cleaned, value))
    return _NOT_IN_XML.sub(" ", value) if isinstance(value, str) else value


def _draw() -> None:
    import vl_convert

    vl_convert.register_font_directory(str(FONTS))
    pictures = [
        vl_convert.vegalite_to_svg(spec, config=THEME, allowed_base_urls=[])
        for spec in json.load(sys.stdin)
    ]
    sys.stdout.write(json_text(pictures))


if __name__ == "__main__":
    _draw()
