import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_validation_page_is_up_to_date(tmp_path):
    fresh = tmp_path / "validation.md"
    script = ROOT / "scripts" / "build_validation.py"
    subprocess.run([sys.executable, script, "--out", fresh], check=True)
    written = fresh.read_text(encoding="utf-8")
    assert written == (ROOT / "docs" / "validation.md").read_text(encoding="utf-8"), (
        f"Run {script.name}."
    )
    # 615 hp at $2.50 is $1,537.50, which is 3.846% under the printed $1,599.
    assert "| 1,599 | 1,537.5 | -3.846% | **Erratum**" in written


def test_the_table_of_metered_ships_is_up_to_date(real_data):
    script = [sys.executable, ROOT / "scripts" / "check_ranges.py", real_data / "noon-reports"]
    table = subprocess.run(script, check=True, capture_output=True, text=True).stdout
    assert len(table.splitlines()) == 2 + 3 * 2
    assert table in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
