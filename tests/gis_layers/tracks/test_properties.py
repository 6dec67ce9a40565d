"""The reader against pynmea2 and pyais, and against itself on other cuts of the same bytes."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pyais
import pynmea2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ecomarpol.gis_layers.tracks import nmea_fields
from ecomarpol.gis_layers.tracks.nmea_fields import Fields
from support.logs import (
    BASE,
    MMSI,
    NOON_S,
    as_bytes,
    checksummed,
    gga,
    northbound,
    report,
    rmc,
    tagged,
    timed_report,
    zda,
)

moments = st.datetimes(datetime(1981, 1, 1), datetime(2060, 1, 1), timezones=st.just(UTC))


@st.composite
def decimals(draw, low, high, digits=1):
    places = draw(st.integers(0, 10))
    return f"{draw(st.floats(low, high)):0{digits + places + bool(places)}.{places}f}"


@st.composite
def positions(draw):
    lat = f"{draw(st.integers(1, 89)):02}{draw(decimals(0, 59.4, 2))}"
    lon = f"{draw(st.integers(0, 179)):03}{draw(decimals(0, 59.4, 2))}"
    lat, lon = (text if "." in text else f"{text}.0" for text in (lat, lon))  # as pynmea2 needs
    return f"{lat},{draw(st.sampled_from('NS'))},{lon},{draw(st.sampled_from('EW'))}"


@given(
    start=moments,
    fixes=st.lists(st.tuples(positions(), decimals(1, 59)), min_size=2, max_size=6),
    talker=st.sampled_from(["GP", "GN", "II", "YD"]),
    kind=st.sampled_from(["RMC", "GGA", "GLL"]),
    places=st.integers(0, 3),
)
def test_fixes_match_pynmea2(read, start, fixes, talker, kind, places):
    lines, wanted = [], []
    for n, (position, sog) in enumerate(fixes):
        moment = start + timedelta(days=10 * n)  # time enough to sail anywhere
        time = f"{moment:%H%M%S.%f}"[: 7 + places].rstrip(".")
        body = {
            "RMC": f"{time},A,{position},{sog},0.0,{moment:%d%m%y},,",
            "GGA": f"{time},{position},1,08,1.0,20.0,M,36.0,M,,",
            "GLL": f"{position},{time},A",
        }[kind]
        group = [
            zda(time, f"{moment:%d,%m,%Y}"),
            checksummed(f"{talker}{kind},{body}"),
            checksummed(f"{talker}VTG,0.0,T,,M,{sog},N,,K"),
        ]
        dated, fix, vtg = (pynmea2.parse(line, check=True) for line in group)
        wanted.append(
            (dated.datetime.timestamp(), fix.longitude, fix.latitude, float(vtg.spd_over_grnd_kts))
        )
        lines += group
    track = read(lines)
    found = np.c_[track.time_s, track.lon, track.lat, track.sog_kn]
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-6)


@given(place=st.integers(1, len(BASE[0]) - 4), character=st.sampled_from("0123456789AN,."))
def test_checksums_match_pynmea2(place, character):
    line = BASE[0][:place] + character + BASE[0][place + 1 :]
    sentences = nmea_fields.Chunk(line.encode()).sentences("RMC")
    try:
        pynmea2.parse(line, check=True)
    except pynmea2.ParseError:
        assert sentences.is_corrupt().all()
    else:
        assert sentences.is_corrupt().tolist() == [False]


@given(
    st.lists(st.text("0123456789.- x", max_size=20) | decimals(-1e8, 1e8), min_size=1, max_size=5)
)
def test_numbers_match_python(cells):
    fields = Fields(
        nmea_fields.Chunk(checksummed(f"GPXXX,{','.join(cells)}").encode()).sentences("XXX")
    )
    for cell in cells:
        try:
            wanted = float(cell) if abs(float(cell)) < 1e9 else np.nan
        except ValueError:
            wanted = np.nan
        assert fields.number(signed=True)[0] == pytest.approx(wanted, rel=1e-14, nan_ok=True)


@given(
    mmsi=st.integers(1, 999_999_999),
    kinds=st.sampled_from([(1, 2, 3), (18, 19, 1), (27, 27, 27)]),
    fixes=st.lists(
        st.tuples(st.floats(-180, 180), st.floats(-90, -1) | st.floats(1, 90), st.floats(1, 59)),
        min_size=2,
        max_size=3,
    ),
)
def test_ais_positions_match_pyais(read, mmsi, kinds, fixes):
    lines = [
        report(0, type=kind, mmsi=mmsi, lon=lon, lat=lat, speed=speed)
        for kind, (lon, lat, speed) in zip(kinds, fixes, strict=False)
    ]
    track = read([tagged(line, NOON_S + n * 10**6) for n, line in enumerate(lines)])
    wanted = [(one.lon, one.lat, one.speed) for one in map(pyais.decode, lines)]
    assert track.vessel.id == str(mmsi)
    # pyais rounds to six decimals.
    np.testing.assert_allclose(np.c_[track.lon, track.lat, track.sog_kn], wanted, rtol=0, atol=1e-6)


STATIC = pyais.encode_dict({"type": 5, "mmsi": MMSI, "shipname": "EXAMPLE"}, sentence_type="VDM")
LOGS = {
    "own ship": [
        BASE[0][30:],
        *STATIC,
        f"2024-06-01T12:00:00Z {northbound(0, date='161004')}",
        report(0, "VDO"),
        gga("120000", "3730.000") + checksummed("VWVHW,,T,,M,13.0,N,,K"),
        northbound(1, date="161004"),
        report(1, mmsi=MMSI + 1)[:-1] + "x",
        northbound(2)[:40],
        northbound(3, date="161004"),
    ],
    "AIS": [
        STATIC[0],
        timed_report(0),
        STATIC[1],
        checksummed("PGHP,1,2024,6,1,12,1,0,0,,,,1,"),
        report(1),
        f"{report(2)},r1,{NOON_S + 120}",
    ],
    "shore station": [
        northbound(0, sog="0"),
        northbound(0, sog="0"),
        timed_report(0),
        report(0, "VDO", type=4),
        timed_report(1),
    ],
}


@pytest.mark.parametrize("name", LOGS)
def test_splitting_at_any_point_changes_nothing(read, monkeypatch, name):
    log = as_bytes(LOGS[name])
    whole = read(log).summary()
    for chunk_bytes in range(1, len(log)):
        monkeypatch.setattr(nmea_fields, "CHUNK_BYTES", chunk_bytes)
        assert read(log).summary() == whole, chunk_bytes


@settings(max_examples=25)
@given(
    void=st.sets(st.integers(210, 290), max_size=5),
    outage=st.integers(210, 280),
    chunk_bytes=st.integers(200, 5000),
    gga_first=st.booleans(),
)
def test_passing_over_repeats_keeps_the_totals_and_the_damage(
    read, void, outage, chunk_bytes, gga_first
):
    lines = []
    for n in range(300):
        time, lat = f"{12 + n // 60}{n % 60:02}00", f"{3600 + n * 0.2:.3f}"
        is_void = n in void or outage <= n < outage + 10
        pair = [rmc(time, lat, status="V" if is_void else "A"), gga(time, lat)]
        lines += [*(pair[::-1] if gga_first else pair), checksummed("GPVTG,0.0,T,,M,12.0,N,,K")]
    lines += [gga("170000", "3700.000")[:-3], gga("170100", "3700.200")[:-1] + "x"]
    summary = read(lines).summary()
    # 299 minutes at 12 kn
    assert (summary.distance_nm, summary.speed2_kn2h) == pytest.approx((59.8, 717.6), rel=1e-3)
    assert summary.source == "GPRMC, with GPGGA in its silences"
    assert summary.dropped["bad_checksum"] == summary.dropped["missing_checksum"] == 1
    assert summary.fixes + summary.unused["other_sources"] + summary.dropped["void"] == 600
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nmea_fields, "CHUNK_BYTES", chunk_bytes)
        assert read(lines).summary() == summary


@settings(max_examples=5)
@given(chunk_bytes=st.integers(10_000, 200_000))
@pytest.mark.parametrize("name", ["hakefjord.txt", "sikuliaq-ais.log", "palmer-week-rollover.log"])
def test_splitting_a_real_log_changes_nothing(read, real_data, name, chunk_bytes):
    log = (real_data / "nmea" / name).read_bytes()
    whole = read(log).summary()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nmea_fields, "CHUNK_BYTES", chunk_bytes)
        assert read(log).summary() == whole
