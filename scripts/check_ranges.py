"""Count how often the range of modelled fuel holds what three ships metered.

Usage: python scripts/check_ranges.py FOLDER

FOLDER holds the three files that docs/validation.md names. It prints that page's table.
"""

import argparse
import csv
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from python_calamine import CalamineWorkbook

from ecomarpol.estimators import ESTIMATORS

MIN_HOURS, SPEEDS_KN, MIN_DAYS_IN_MONTH = 20, (5, 30), 5
HEADER = (
    "| Ship | Draught | Days | In range | Months | In range | Bias | Whole range |\n"
    "|---|---|--:|--:|--:|--:|--:|--:|"
)


class Day(NamedTuple):
    day: date
    hours: float
    distance_nm: float
    draught_m: float
    fuel_t: float


def capesize(folder: Path) -> Iterator[Day]:
    with (folder / "capesize-2015-2018.csv").open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            yield Day(
                datetime.strptime(row["DATED"] + "Z", "%d/%m/%Y%z").date(),
                float(row["STEAM"]),
                float(row["OBS DIST"]),
                (float(row["DRAFT FOR"]) + float(row["DRAFT AFT"])) / 2,
                sum(float(cell) for name, cell in row.items() if name.endswith("CONS")),
            )


def container_ship(folder: Path) -> Iterator[Day]:
    """Take the hours, miles and fuel at full speed. Its headings are stacked, so go by place."""
    book = CalamineWorkbook.from_path(folder / "container-ship-2018-2019.xlsx")
    for row in book.get_sheet_by_index(0).to_python(skip_empty_area=False):
        if isinstance(noon := row[8], datetime):
            fore_m, aft_m, hours, distance_nm, *fuel_t = (
                cell if isinstance(cell := row[at], int | float) else 0
                for at in (23, 24, 28, 33, 43, 44, 45)
            )
            yield Day(noon.date(), hours, distance_nm, (fore_m + aft_m) / 2, sum(fuel_t))


def gas_carrier(folder: Path) -> Iterator[Day]:
    """Join its hourly records under way, whose fuel is the main engine's in tonnes a day."""
    days = defaultdict(list)
    with (folder / "gas-carrier-hourly-2017-2019.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            record = [float(row[name]) for name in ("speedWater", "meanDraft", "fuelConsumption")]
            if record[0] >= SPEEDS_KN[0] and record[2] > 0:
                days[date.fromisoformat(row["Time"][:10])].append(record)
    for day, records in days.items():
        speeds_kn, draughts_m, rates_t_day = zip(*records, strict=True)
        yield Day(day, len(records), sum(speeds_kn), fmean(draughts_m), sum(rates_t_day) / 24)


# Each with its type, size, build year and design draught, which are assumed.
SHIPS = {
    "Capesize bulk carrier": (capesize, "bulk_carrier", 170_000, 2009, 17.8),
    "Container ship": (container_ship, "container", 14_000, 2018, 16),
    "LPG carrier, main engine": (gas_carrier, "gas_tanker", 84_000, 2009, 12),
}


def is_usable(one: Day) -> bool:
    least_kn, most_kn = SPEEDS_KN
    is_under_way = one.hours >= MIN_HOURS and least_kn <= one.distance_nm / one.hours <= most_kn
    return is_under_way and one.fuel_t > 0 and 4 <= one.draught_m <= 19


def modelled_t(days: list[Day], ship: dict[str, Any], own: dict[str, float]) -> list[float]:
    """Return the low end, the estimate and the high end."""
    rows = [
        ship
        | {"distance_nm": one.distance_nm, "speed_kn": one.distance_nm / one.hours}
        | ({"draught_m": one.draught_m} if "design_draught_m" in ship else {})
        for one in days
    ]
    inputs = {"rows": rows, "coefficients": own, "with_rules": False}
    totals = ESTIMATORS["fleet"].run(inputs).result.totals
    ends = totals.ranges["fuel_kg"]
    return [kg / 1000 for kg in (ends.low, totals.fuel_kg, ends.high)]


def share_held(periods: list[list[Day]], ship: dict[str, Any], own: dict[str, float]) -> float:
    held = 0
    for days in periods:
        low_t, _fuel_t, high_t = modelled_t(days, ship, own)
        held += low_t <= sum(one.fuel_t for one in days) <= high_t
    return held / len(periods)


def table(folder: Path) -> Iterator[str]:
    yield HEADER
    for name, (read, ship_type, size, year, draught_m) in SHIPS.items():
        days, by_month = [*filter(is_usable, read(folder))], defaultdict(list)
        for one in days:
            by_month[one.day.replace(day=1)].append(one)
        months = [month for month in by_month.values() if len(month) >= MIN_DAYS_IN_MONTH]
        own: dict[str, float] = {"aux_kw.sea": 0, "boiler_kw.sea": 0} if read is gas_carrier else {}
        guessed = {"ship_type": ship_type, "size": size, "build_year": year, "main_fuel": "HFO"}
        guessed |= {"fuel_switching": "as_entered", "manoeuvring_hours": 0, "berth_hours": 0}
        for draught, ship in (
            ("Guessed", guessed),
            ("Given", guessed | {"design_draught_m": draught_m}),
        ):
            low_t, fuel_t, high_t = modelled_t(days, ship, own)
            cells = [
                *(name, draught),
                *(len(days), f"{share_held([[one] for one in days], ship, own):.0%}"),
                *(len(months), f"{share_held(months, ship, own):.0%}"),
                f"{fuel_t / sum(one.fuel_t for one in days) - 1:+.0%}",
                f"{low_t / fuel_t - 1:+.0%} to {high_t / fuel_t - 1:+.0%}",
            ]
            yield f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    print("\n".join(table(parser.parse_args().folder)))
