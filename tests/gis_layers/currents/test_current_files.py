"""One synthetic flow, saved in the ways that people save it. Each must read as the formula."""

import gzip
import tracemalloc

import numpy as np
import pytest
import xarray as xr

from ecomarpol.common.errors import InvalidInput, TooLarge
from ecomarpol.gis_layers.currents import reading
from ecomarpol.gis_layers.currents.importing import import_currents
from ecomarpol.gis_layers.currents.reading import read_currents
from support.netcdf import HOUR, START, currents, declared, east_m_s, netCDF4, north_m_s

PACKED = {"dtype": "int16", "scale_factor": 1e-4, "add_offset": 0.1, "_FillValue": -32767}


def assert_is_the_flow(field, lon=(23, 24, 25, 26), lat=(36, 37, 38), hours=(0, 1)):
    assert field.times.tolist() == (START + np.array(hours) * HOUR).tolist()
    assert (field.lon, field.lat) == (pytest.approx(lon), pytest.approx(lat))
    for index, hour in enumerate(hours):
        expected = [part(lon, np.c_[list(lat)], hour) for part in (east_m_s, north_m_s)]
        np.testing.assert_allclose(field.frame(index), expected, atol=1e-4)  # PACKED's step


def described(dataset, **attributes):
    for name, given in attributes.items():
        dataset[name].attrs = given
    return dataset


def in_units(units, per_m_s):
    dataset = currents()
    for name in ("uo", "vo"):
        dataset[name].values *= per_m_s
        dataset[name].attrs["units"] = units
    return dataset


def timed(values, units):
    return currents().assign_coords(time=("time", values, {"units": units}))


def renamed(first, second, **attributes):
    same = {"units": "m/s"} | attributes
    return described(currents(), uo=same, vo=same).rename(uo=first, vo=second)


def with_depths(depths, name="depth", **attributes):
    """Only the level nearest the surface holds the flow."""
    levels = [currents() * (1 if abs(d) == min(map(abs, depths)) else 0) for d in depths]
    dataset = xr.concat(levels, name).assign_coords({name: (name, depths, attributes)})
    return described(dataset, uo=currents().uo.attrs, vo=currents().vo.attrs)


def as_speed_and_direction(standard_name, turn_deg):
    flow = currents()
    direction = (np.degrees(np.arctan2(flow.uo, flow.vo)) + turn_deg) % 360
    return described(
        xr.Dataset({"speed": np.hypot(flow.uo, flow.vo), "dir": direction}),
        speed={"standard_name": "sea_water_speed", "units": "m/s"},
        dir={"standard_name": standard_name, "units": "degree"},
    )


def with_2d_axes(shear=0.0):
    flow = currents()
    lon, lat = np.meshgrid(flow.longitude, flow.latitude)
    grid = flow.rename(latitude="y", longitude="x").drop_vars(["y", "x"])
    return grid.assign_coords(nav_lon=(("y", "x"), lon + shear * lat), nav_lat=(("y", "x"), lat))


def with_wind():
    flow = currents()
    wind = {"u10": "eastward_wind", "v10": "northward_wind"}
    return xr.Dataset(
        {n: (flow.uo * 9).assign_attrs(standard_name=s, units="m/s") for n, s in wind.items()}
    ).merge(flow)


SAME = {
    "plain": currents,
    "descending latitudes": lambda: currents(lat=(38, 37, 36)),
    "descending longitudes": lambda: currents(lon=(26, 25, 24, 23)),
    "descending times": lambda: currents(hours=(1, 0)),
    "axes in another order": lambda: currents().transpose("longitude", "time", "latitude"),
    "no axis units": lambda: described(currents(), latitude={}, longitude={}),
    "odd axis names": lambda: currents().rename(latitude="j", longitude="i"),
    "no standard names": lambda: renamed("uo", "vo"),
    "HYCOM's names": lambda: renamed("water_u", "water_v"),
    "cm/s": lambda: in_units("cm/s", 100),
    "cm s-1": lambda: in_units("cm s-1", 100),
    "knots": lambda: in_units("knots", 3600 / 1852),
    "meter second-1": lambda: in_units("meter second-1", 1),
    "metres per second": lambda: in_units("metres per second", 1),
    "centimeter s-1": lambda: in_units("centimeter s-1", 100),
    "m s**-1": lambda: in_units("m s**-1", 1),
    "km/h": lambda: in_units("km/h", 3.6),
    "days since 1950": lambda: timed([27165, 27165 + 1 / 24], "days since 1950-01-01 00:00:00"),
    "a time zone": lambda: timed([0, 60], "minutes since 2024-05-17 03:00:00 +03:00"),
    "deepest level first": lambda: with_depths([50.0, 10.0, 1.0], units="m"),
    "elevation": lambda: with_depths([-50.0, -1.0], "elevation", units="m", positive="up"),
    "direction to": lambda: as_speed_and_direction("sea_water_velocity_to_direction", 0),
    "direction from": lambda: as_speed_and_direction("sea_water_velocity_from_direction", 180),
    "regular grid with 2-D axes": with_2d_axes,
    "wind beside the current": with_wind,
}
REFUSED = {
    "curvilinear": lambda: with_2d_axes(shear=0.1),
    "steps along latitude are uneven": lambda: currents(lat=(36, 37, 39)),
    "staggered": lambda: currents().assign(vo=currents(lat=(1, 2, 3)).vo.rename(latitude="lat_v")),
    "projected or rotated": lambda: described(currents(), longitude={"units": "m"}),
    "at least 2 longitudes": lambda: currents(lon=(23,)),
    "u10 is wind": lambda: with_wind().drop_vars(["uo", "vo"]),
    "Stokes drift": lambda: renamed("VSDX", "VSDY"),
    "only half of the current": lambda: currents().drop_vars("vo"),
    "does not make clear": lambda: renamed("u", "v"),
    "has no units of speed": lambda: in_units("", 1),
    "does not say when": lambda: currents().isel(time=0, drop=True),
    "not real dates": lambda: timed([0, 1], "months since 2024-01-01"),
    "3 values along member": lambda: currents().expand_dims(member=3),
    "Every value of the current is missing": lambda: in_units("m/s", np.nan),
    "Most speeds are above 15 m/s": lambda: in_units("m/s", 100),
}


@pytest.mark.parametrize("way", SAME)
def test_same_flow_however_it_is_saved(store, save, way):
    assert_is_the_flow(import_currents(store, [save(SAME[way]())], {}))


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4"])
def test_packed_values_and_their_gaps(save, form):
    flow = currents()
    flow.vo[1, 0, 2] = np.nan
    east, north = read_currents(
        save(flow, format=form, encoding={"uo": PACKED, "vo": PACKED})
    ).frame(1)
    np.testing.assert_allclose(north, flow.vo[1], atol=1e-4)
    np.testing.assert_allclose(east, flow.uo[1].where(flow.vo[1].notnull()), atol=1e-4)


@pytest.mark.parametrize("reason", REFUSED)
def test_refusal_names_the_cause_and_stores_nothing(store, save, reason):
    with pytest.raises(InvalidInput, match=reason):
        import_currents(store, [save(REFUSED[reason]())], {})
    assert not list(store.folder.glob("*"))


def test_options_settle_what_the_file_leaves_open(save):
    path = save(described(in_units("", 100), uo={}, vo={}).rename(uo="a", vo="b"))
    assert_is_the_flow(read_currents(path, variables="a,b", units="cm/s"))
    with pytest.raises(InvalidInput, match="gives uo in m s-1"):
        read_currents(save(currents()), units="cm/s")


@pytest.mark.parametrize(
    ("in_file", "expected"),
    [
        ([350, 351, 352], [-10, -9, -8]),
        ([0, 1, 358, 359], [-2, -1, 0, 1]),
        ([178, 179, 180, 181], [178, 179, 180, 181]),
        ([-180, -179, 178, 179], [178, 179, 180, 181]),
        (range(0, 360, 30), range(-180, 180, 30)),
        (range(0, 361, 30), range(-180, 180, 30)),
    ],
    ids=["0-360", "over 0", "over 180", "cut at 180", "global", "first column repeated"],
)
def test_longitudes_however_they_are_counted(store, save, in_file, expected):
    field = import_currents(store, [save(currents(lon=list(in_file)))], {})
    assert_is_the_flow(field, lon=list(expected))


@pytest.mark.parametrize("lons", [[178, 179, 180, 181], list(range(15, 360, 30))])
def test_look_up_between_cells_and_times_across_180(save, lons):
    field = read_currents(save(currents(lon=lons)))
    east, north = field.velocity([179.5, -179.25], 36.2, START + HOUR / 4)
    assert east == pytest.approx(east_m_s([179.5, 180.75], 36.2, 0.25))
    assert north == pytest.approx(north_m_s([179.5, 180.75], 36.2, 0.25))


def test_later_forecast_wins_and_only_the_common_area_is_kept(save):
    old = currents(hours=(0, 1, 2))
    old.uo[1:] = 9
    field = read_currents([save(currents(lon=(24, 25, 26, 27), hours=(1, 2, 3))), save(old)])
    assert_is_the_flow(field, lon=(24, 25, 26), hours=(0, 1, 2, 3))
    assert [note.code for note in field.notes] == ["repeated", "common_area"]


def test_cell_that_a_radar_flags_as_bad_is_a_gap(save):
    flow = currents()
    meanings = {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}
    flow["QCflag"] = (flow.uo.dims, np.ones(flow.uo.shape, "i1"), meanings)
    flow.QCflag[0, 1, 2] = 4
    flow.uo.attrs["ancillary_variables"] = "QCflag"
    assert np.argwhere(np.isnan(read_currents(save(flow)).frame(0)[1])).tolist() == [[1, 2]]


def test_undeclared_fill_becomes_a_gap_and_is_counted(store, save):
    flow = currents()
    flow.uo[0, 0, 0] = -999
    field = import_currents(store, [save(flow)], {})
    assert np.isnan(field.frame(0)).sum(axis=(1, 2)).tolist() == [1, 1]
    assert field.remarks == ["Values above 15 m/s were left out as errors: 1."]


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda data: data[:-16], "damaged or cut short"),
        (lambda data: data[:40], "damaged or cut short"),
        (lambda data: b"", "not a NetCDF file"),
        (lambda data: b"<html>Log in</html>", "not a NetCDF file"),
        (gzip.compress, "compressed archive"),
    ],
)
def test_damaged_file(store, save, form, spoil, reason):
    path = save(currents(), format=form)
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InvalidInput, match=f"{path.name}: .*{reason}"):
        import_currents(store, [path], {})


def test_missing_file(tmp_path):
    with pytest.raises(InvalidInput, match="no such file"):
        read_currents(tmp_path / "absent.nc")


def test_large_file_is_read_only_where_it_is_asked(tmp_path):
    path = declared(tmp_path / "large.nc", 24, 1001, 2001)  # 385 MB as float32
    with netCDF4.Dataset(path, "a") as file:
        file["uo"][5, 500, 1000], file["vo"][5, 500, 1000] = 0.25, -0.5
    tracemalloc.start()
    found = read_currents(path).velocity(20, 35, START + 5 * HOUR)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == pytest.approx((0.25, -0.5))
    assert peak_bytes < 1001 * 2001 * 4  # less than one component at one time


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        ((20_001, 2, 2), "20,001 times, and the limit is 20,000"),
        ((1, 7100, 7100), "limit is 50,000,000 in all"),
        ((1, 2, 100_001), "100,000 along a side"),
        ((1000, 1000, 1000), "far more than it can hold"),
    ],
)
def test_limits_are_checked_before_any_value_is_read(tmp_path, shape, reason):
    with pytest.raises(TooLarge, match=reason):
        read_currents(declared(tmp_path / "huge.nc", *shape))


def test_limit_on_a_whole_series(save, monkeypatch):
    monkeypatch.setattr(reading, "MAX_VALUES", 47)
    with pytest.raises(TooLarge, match="48 values, and the limit is 47"):
        read_currents([save(currents()), save(currents(hours=(2, 3)))])
