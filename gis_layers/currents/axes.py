"""Reading where and when a file's values lie: longitude, latitude, depth and time."""

import re
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ecomarpol.common.arrays import Floats, Ints
from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.common.language import _
from ecomarpol.gis_layers.currents.field import AXIS_TOLERANCE, Note, Times, is_regular, step_of
from ecomarpol.gis_layers.currents.netcdf import Dataset, Variable, is_numeric, text_of, unpacked

MAX_CELLS, LONGEST_AXIS = 50_000_000, 100_000
_SURFACE_M = 5.0
_SAME_DEG = 1e-4  # float32 holds 360° to 3e-5
_LINES_COMPARED = 9
_LON = ("longitude", "degrees?_?e(ast)?", "(nav_|g|x)?lon(g|s|gitudes?)?(_.*)?")
_LAT = ("latitude", "degrees?_?n(orth)?", "(nav_|g|x|y)?lat(s|itudes?)?(_.*)?")
_DEPTH_UNITS_M = {"m|met(er|re)s?|dbar|decibars?": 1.0, "cm|centimet(er|re)s?": 0.01}
MAX_TIMES = 20_000
_FIRST_YEAR, _LAST_YEAR = 1900, 2200
_USUAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_AS_DIGITS = "day as %y%m%d.%f"  # untranslated: what CDO calls an absolute time axis
_UNIT_S = {
    "nanoseconds?|ns": 1e-9,
    "microseconds?|us": 1e-6,
    "milliseconds?|msecs?|ms": 1e-3,
    "seconds?|secs?|s": 1,
    "minutes?|mins?": 60,
    "hours?|hrs?|h": 3600,
    "days?|d": 86_400,
}
# cftime passes over what it does not understand, such as the zone in CF's own example, -6:00.
_UNITS = re.compile(
    r"(?P<unit>\w+) (?:since|after|from) (?P<day>\d{4}[-/]\d\d?[-/]\d\d?|1-0?1-0?1)"
    r"(?:[ t_](?P<h>\d\d?)(?::(?P<m>\d\d?)(?::(?P<s>\d\d?(?:\.\d*)?))?)?)?"
    r" ?(?:z|utc|gmt)? ?(?:(?P<sign>[+ -])(?P<zone_h>\d\d?):?(?P<zone_m>\d\d)?)?"
)


@dataclass(frozen=True)
class Axis:
    """Ascending, even degrees, and the position of each along the file's dimension."""

    dimension: str
    degrees: Floats
    positions: Ints


@dataclass(frozen=True)
class Level:
    positions: dict[str, int]
    """For each dimension that is neither time, longitude nor latitude."""
    depth_m: float | None
    notes: tuple[Note, ...]


def read_grid(dataset: Dataset, first: Variable, second: Variable) -> tuple[Axis, Axis]:
    """Return the axes of longitude and latitude that two variables share."""
    lon, lat = (_coordinate(dataset, first, signs) for signs in (_LON, _LAT))
    if set(first.dimensions) != set(second.dimensions) or any(
        _coordinate(dataset, second, signs) is not own for signs, own in ((_LON, lon), (_LAT, lat))
    ):
        raise _not_regular(_("The two components lie on different points (a staggered grid)."))
    if lon is None or lat is None:
        raise _not_regular(
            _("The grid has no longitude and latitude in degrees; it may be projected or rotated.")
        )
    dimensions = {*lon.dimensions, *lat.dimensions}
    if len(dimensions) != 2 or len(set(first.dimensions)) != first.ndim:
        raise _not_regular(_("The values lie at separate points or on a mesh, not on a grid."))
    _check_size(*(len(dataset.dimensions[name]) for name in sorted(dimensions)))
    (lon_dimension, lons), (lat_dimension, lats) = _line(lon), _line(lat)
    if lon_dimension == lat_dimension:
        raise _curvilinear()
    if not (np.abs(lons).max() <= 720 and np.abs(lats).max() <= 90 + _SAME_DEG):
        raise InvalidInput(_("Some longitudes or latitudes are missing, or are not degrees."))
    order = np.argsort(lats)
    return _even(lon_dimension, *_eastwards(lons)), _even(lat_dimension, lats[order], order)


def read_level(dataset: Dataset, velocity: Variable, known: set[str]) -> Level:
    """Choose the shallowest level, along the dimensions that are not `known`."""
    positions = {name: 0 for name in velocity.dimensions if name not in known}
    depth_m, levels = None, 1
    for name in positions:
        count = len(dataset.dimensions[name])
        depths_m = _depths_m(dataset, (name,)) if 0 < count <= LONGEST_AXIS else None
        if depths_m is not None:
            positions[name], levels = int(depths_m.argmin()), count
            depth_m = round(float(depths_m.min()), 2)
        elif count != 1:
            message = _(
                "The current has {count:,} values along {name}, which is not a depth in metres. "
                "Cut the file to the surface, and to one run.",
                count=count,
                name=name,
            )
            raise InvalidInput(message)
    if depth_m is None and (single := _depths_m(dataset, ())) is not None:
        depth_m = round(float(single), 2)
    notes = []
    if depth_m is not None and levels > 1:
        notes.append(Note("level", {"levels": levels, "depth_m": depth_m}))
    if depth_m is not None and depth_m > _SURFACE_M:
        notes.append(Note("deep", {"depth_m": depth_m}))
    return Level(positions, depth_m, tuple(notes))


def _coordinate(dataset: Dataset, velocity: Variable, signs: tuple[str, ...]) -> Variable | None:
    standard_name, units_pattern, name_pattern = signs
    listed = text_of(velocity, "coordinates").split()

    def is_it(one: Variable) -> bool:
        said, units = text_of(one, "standard_name").lower(), text_of(one, "units").lower()
        is_named = said == standard_name or re.fullmatch(name_pattern, one.name.lower())
        is_in_degrees = not units or units.startswith(("deg", "°"))
        is_marked = re.fullmatch(units_pattern, units.replace(" ", "_"))
        return said in ("", standard_name) and bool(is_marked or (is_named and is_in_degrees))

    found = [
        one
        for one in dataset.variables.values()
        if is_numeric(one)
        and one.ndim <= 2
        and set(one.dimensions) <= set(velocity.dimensions)
        and is_it(one)
    ]
    return max(found, key=lambda one: (one.name in listed, one.ndim == 1), default=None)


def _check_size(one: int, other: int) -> None:
    if one * other > MAX_CELLS or max(one, other) > LONGEST_AXIS:
        message = _(
            "The grid has {one:,} × {other:,} cells. The limit is {most:,} in all and {side:,} "
            "along a side. Cut it to a smaller area.",
            one=one,
            other=other,
            most=MAX_CELLS,
            side=LONGEST_AXIS,
        )
        raise TooLarge(message)
    if min(one, other) < 2:
        raise InvalidInput(_("The grid must have at least 2 longitudes and 2 latitudes."))


def _line(coordinate: Variable) -> tuple[str, Floats]:
    """Return a coordinate's dimension and values, even if it is repeated over the whole grid."""
    if coordinate.ndim == 0:
        raise _curvilinear()
    if coordinate.ndim == 1:
        return coordinate.dimensions[0], unpacked(coordinate)
    for along in (0, 1):
        others = np.linspace(0, coordinate.shape[1 - along] - 1, _LINES_COMPARED).astype(int)
        lines = [unpacked(coordinate, (i, ...) if along else (..., i)) for i in others]
        if np.ptp(lines, axis=0).max() <= _SAME_DEG:
            return coordinate.dimensions[along], lines[0]
    raise _curvilinear()


def _eastwards(lons: Floats) -> tuple[Floats, Ints]:
    """Order longitudes from the grid's western edge, however the file counts and cuts them."""
    wrapped = (lons + 180) % 360 - 180
    order = np.argsort(wrapped, kind="stable")
    gaps = np.diff(wrapped[order], append=wrapped[order[0]] + 360)
    # A global grid may repeat its first columns 360° on.
    is_repeat = (gaps <= _SAME_DEG) & (np.ptp(lons) >= 360 - _SAME_DEG)
    order, gaps = order[~is_repeat], gaps[~is_repeat]
    if gaps.max() > gaps[-1] * (1 + 2 * AXIS_TOLERANCE):
        order = np.roll(order, -int(gaps.argmax()) - 1)
    west = wrapped[order[0]]
    return west + (wrapped[order] - west) % 360, order


def _even(dimension: str, degrees: Floats, positions: Ints) -> Axis:
    if not is_regular(degrees) or step_of(degrees) < _SAME_DEG / 10:
        raise _not_regular(_("The steps along {name} are uneven.", name=dimension))
    return Axis(dimension, np.linspace(degrees[0], degrees[-1], len(degrees)), positions)


def _depths_m(dataset: Dataset, dimensions: tuple[str, ...]) -> Floats | None:
    """Return the distance of each level from the surface, whether it is counted up or down."""
    for one in dataset.variables.values():
        if one.dimensions != dimensions or not is_numeric(one):
            continue
        about = f"{one.name} {text_of(one, 'standard_name', 'long_name')}".lower()
        is_depth = bool(re.search(r"depth|^z ", about))
        is_vertical = is_depth or text_of(one, "positive") or text_of(one, "axis").upper() == "Z"
        units = text_of(one, "units").lower() or ("m" if is_depth else "")
        scale = next((m for names, m in _DEPTH_UNITS_M.items() if re.fullmatch(names, units)), 0)
        if is_vertical and scale and not re.search("floor|bottom|bed", about):
            values = unpacked(one) * scale
            is_height = text_of(one, "positive").lower() == "up" and not is_depth
            if np.isfinite(values).all() and not (is_height and values.max() > 0):
                return np.abs(values)
    return None


def _curvilinear() -> InvalidInput:
    return _not_regular(_("The grid is curvilinear: its rows do not follow the parallels."))


def _not_regular(reason: str) -> InvalidInput:
    advice = _(
        "Regrid the file to even steps of longitude and latitude, with eastward and northward "
        "velocities."
    )
    return InvalidInput(f"{reason} {advice}")


def find_time(dataset: Dataset, velocity: Variable) -> Variable:
    """Return the variable that dates a velocity: along one of its dimensions, or single."""

    def rank(one: Variable) -> tuple[bool, ...]:
        return (
            one.ndim == 1 and one.dimensions[0] in velocity.dimensions and one.size > 1,
            text_of(one, "standard_name") == "time",
            one.name in text_of(velocity, "coordinates").split() + list(velocity.dimensions),
            one.name.lower() == "time",
        )

    found = [
        one
        for one in dataset.variables.values()
        if is_numeric(one)
        and (one.size == 1 or (one.ndim == 1 and one.dimensions[0] in velocity.dimensions))
        and (" since " in text_of(one, "units").lower() or one.name.lower().startswith("time"))
        and text_of(one, "standard_name") != "forecast_reference_time"
    ]
    if not found:
        raise InvalidInput(
            _(
                "The file does not say when the currents flowed. It needs a time variable, "
                "with units such as 'hours since 2024-01-01'."
            )
        )
    return max(found, key=rank)


def read_times(variable: Variable) -> tuple[Times, list[Note]]:
    check_time_count(variable.size)
    units = text_of(variable, "units").lower()
    calendar = text_of(variable, "calendar").lower() or "standard"
    values = unpacked(variable).ravel()
    try:
        if not len(values) or not np.isfinite(values).all():
            raise ValueError
        moments = _of_digits(values) if units == _AS_DIGITS else _counted(values, units, calendar)
        if not all(_FIRST_YEAR <= moment.year <= _LAST_YEAR for moment in moments):
            raise ValueError
    except (ValueError, OverflowError):
        message = _(
            "The times in {name} are missing, or are not real dates from {first} to {last} "
            "(units: '{units}', calendar: {calendar}). Valid units are like 'hours since "
            "2024-01-01'.",
            name=variable.name,
            first=_FIRST_YEAR,
            last=_LAST_YEAR,
            units=text_of(variable, "units")[:60],
            calendar=calendar[:30],
        )
        raise InvalidInput(message) from None
    notes = [] if calendar in _USUAL_CALENDARS else [Note("calendar", {"calendar": calendar})]
    return np.array(moments, "datetime64[s]"), notes


def check_time_count(count: int) -> None:
    if count > MAX_TIMES:
        message = _(
            "There are {count:,} times, and the limit is {most:,}. Import a shorter period.",
            count=count,
            most=MAX_TIMES,
        )
        raise TooLarge(message, field="file")


def _counted(values: Floats, units: str, calendar: str) -> list[datetime]:
    from netCDF4 import num2date

    if not (match := _UNITS.fullmatch(units)):
        raise ValueError
    unit_s = next((s for names, s in _UNIT_S.items() if re.fullmatch(names, match["unit"])), None)
    if unit_s is None:
        raise ValueError
    h, m, s, zone_h, zone_m = (float(match[n] or 0) for n in ("h", "m", "s", "zone_h", "zone_m"))
    zone_s = (zone_h * 3600 + zone_m * 60) * (-1 if match["sign"] == "-" else 1)
    if np.abs(values).max() > 1e12 / unit_s:
        raise OverflowError
    elapsed_s = np.rint(values * unit_s + h * 3600 + m * 60 + s - zone_s).astype(np.int64)
    origin = f"seconds since {match['day'].replace('/', '-')}"  # untranslated
    dates = np.ravel(num2date(elapsed_s, origin, calendar))  # type: ignore[arg-type]
    return [datetime(d.year, d.month, d.day, d.hour, d.minute, d.second) for d in dates]


def _of_digits(values: Floats) -> list[datetime]:
    days = [np.datetime64(datetime.strptime(f"{int(value):08}", "%Y%m%d"), "s") for value in values]
    return (np.array(days) + np.rint(values % 1 * 86_400).astype("timedelta64[s]")).tolist()
