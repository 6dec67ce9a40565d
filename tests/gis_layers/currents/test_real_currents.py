"""Files that others published, against what netCDF4 itself unpacks from them."""

import numpy as np
import pytest
import xarray as xr

from ecomarpol.common.errors import InvalidInput
from ecomarpol.gis_layers.currents.importing import import_currents
from ecomarpol.gis_layers.currents.reading import read_currents
from ecomarpol.gis_layers.currents.store import BUNDLED_ID, bundled_fields
from support.netcdf import netCDF4

LEBANON = [f"Sea_Med_slice_200607{day}_Lebanon.nc" for day in (13, 14, 15)]
ELBA = [f"Sea_Med_slice_201405{day}_Elba.nc" for day in (17, 18)]
WORLD = "nrt_global_allsat_phy_l4_20190223_20190226.nc"
BLACK_SEA = "dt_blacksea_allsat_phy_l4_20160707_20200801.nc"
WIND = "Wind_Med_slice_17_Elba.nc"
READ = dict.fromkeys(LEBANON + ELBA, ("uo", "vo", "lon", "lat")) | dict.fromkeys(
    [WORLD, BLACK_SEA], ("ugos", "vgos", "longitude", "latitude")
)
REFUSED = {
    "Arctic20_1to5Feb_2016.nc": "curvilinear",
    WIND: "U10M is wind, not a sea current",
    "dt_med_allsat_phy_l4_20160515_20190101.nc": "no current velocities.*It has: adt, sla",
}


@pytest.fixture(scope="module")
def folder(real_data):
    return real_data / "currents"


def directly(path):
    """Return times, lon from -180, lat, and the two components at the first level."""
    *components, lon, lat = READ[path.name]
    with netCDF4.Dataset(path) as file:
        time = file["time"]
        dates = netCDF4.num2date(time[:], time.units, time.calendar)
        times = np.array([date.isoformat() for date in dates], "datetime64[s]")
        lons = (file[lon][:].data + 180) % 360 - 180
        order = np.argsort(lons)
        parts = [file[name][:].astype(float).filled(np.nan)[..., order] for name in components]
        # Along the Lebanese coast only one component is given, which makes no velocity.
        parts = np.where(np.isnan(parts).any(axis=0), np.nan, parts)
        return times, lons[order], file[lat][:].data, [p[:, 0] if p.ndim == 4 else p for p in parts]


def frames(field):
    return np.stack([field.frame(index) for index in range(len(field.times))], axis=1)


def test_every_file_has_a_verdict(folder):
    assert {path.name for path in folder.iterdir()} == {*READ, *REFUSED}


@pytest.mark.parametrize("name", READ)
def test_file_is_stored_as_netcdf4_reads_it(store, folder, name):
    times, lon, lat, components = directly(folder / name)
    field = import_currents(store, [folder / name], {})
    assert field.times.tolist() == times.tolist()
    np.testing.assert_allclose(field.lon, lon, atol=1e-4)
    np.testing.assert_allclose(field.lat, lat, atol=1e-4)
    assert np.isfinite(components).mean() > 0.3
    np.testing.assert_allclose(frames(field), components, atol=1e-6)  # stored as float32


@pytest.mark.parametrize(("name", "reason"), REFUSED.items())
def test_file_without_a_usable_current_is_refused(store, folder, name, reason):
    with pytest.raises(InvalidInput, match=f"{name}: .*{reason}"):
        import_currents(store, [folder / name], {})
    assert list(store.view()) == [BUNDLED_ID]


@pytest.mark.parametrize(
    ("name", "variables", "reason"),
    [(WIND, "U10M,V10M", "is wind"), (BLACK_SEA, "ugosa,vgosa", "is an anomaly")],
)
def test_naming_wind_or_anomalies_does_not_make_them_currents(folder, name, variables, reason):
    with pytest.raises(InvalidInput, match=reason):
        read_currents(folder / name, variables=variables)


def test_file_cut_to_its_anomalies_is_refused(folder, save):
    with xr.open_dataset(folder / BLACK_SEA, decode_cf=False) as whole:
        path = save(whole.drop_vars(["ugos", "vgos"]))
    with pytest.raises(InvalidInput, match="ugosa is an anomaly"):
        read_currents(path)


@pytest.mark.parametrize("names", [LEBANON, ELBA])
def test_series_in_any_order_is_joined_by_time(store, folder, names):
    each = [directly(folder / name) for name in names]
    field = import_currents(store, [folder / name for name in reversed(names)], {})
    assert field.times.tolist() == np.concatenate([one[0] for one in each]).tolist()
    np.testing.assert_allclose(frames(field), np.concatenate([one[3] for one in each], axis=1))
    assert (field.holes, field.depth_m) == ([], 0)


def test_missing_day_is_a_hole(folder):
    field = read_currents([folder / LEBANON[0], folder / LEBANON[2]])
    assert "from 2006-07-14 12:00 to 2006-07-15 13:00" in field.remarks[-1]
    east, _north = field.velocity(35, 34, ["2006-07-14T12:00", "2006-07-15T00:00"])
    assert np.isnan(east).tolist() == [False, True]


def test_files_of_two_seas_are_not_joined(folder):
    with pytest.raises(InvalidInput, match="different grids"):
        read_currents([folder / LEBANON[0], folder / ELBA[0]])


def test_bundled_sample_is_an_unchanged_cut_of_the_global_day(folder):
    times, lon, lat, components = directly(folder / WORLD)
    sample = bundled_fields()[BUNDLED_ID]
    rows, columns = (lat > 30) & (lat < 46), (lon > -6) & (lon < 36.5)
    assert sample.times.tolist() == times.tolist()
    assert (sample.lon.tolist(), sample.lat.tolist()) == (lon[columns].tolist(), lat[rows].tolist())
    cut = np.array(components)[:, :, rows][..., columns]
    np.testing.assert_allclose(frames(sample), cut, atol=1e-6)
    assert "23 February 2019" in sample.title
    assert sample.credit == "Generated using E.U. Copernicus Marine Service Information"
