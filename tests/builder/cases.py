"""Small stations, timetables and feeds."""

from datetime import date

import pytest

from gare.builder import notes
from gare.builder.assembly import Assembly
from gare.builder.gtfs import read_gtfs
from gare.builder.invention import invent_station
from gare.builder.station_file import parse_station
from gare.builder.timetable_file import read_timetable
from gare.errors import InputError
from gare.io.instance_file import read_instance, write_instance
from gare.io.validation import ensure_valid

# A through station. The comment names things that stand further down, to mislead a search for their line.
STATION = """# platforms. P1 = and throats.West
format = "gare-station"
version = 1
[platforms]
"P1..3" = 300
[yards]
Yard = { units = 4 }
[throats.West]
side_a = ["Hills x2"]
side_b = ["P1..3"]
[throats.East]
side_a = ["P1..3"]
side_b = [
    "Sea x2",
    "Yard x2",
]
[lines.Hills]
towards = ["Upton"]
[lines.Sea]
towards = ["Downton"]
[fleet]
Unit = 100
"""

FEED = {
    "stops": """stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
M,Midford,50.0,1.0,1,,
M1,Midford 1,50.0,1.0,0,M,1
M2,Midford 2,50.0,1.0,0,M,2
U,Upton,50.1,1.0,,,
D,Downton,49.7,1.0,,,
""",
    "routes": "route_id,route_short_name,route_type\nR,Red,2\n",
    "calendar": """service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
W,1,1,1,1,1,0,0,20260601,20260630
""",
    "trips": "route_id,service_id,trip_id,trip_short_name,block_id\nR,W,a,11,\n",
    "stop_times": """trip_id,arrival_time,departure_time,stop_id,stop_sequence
a,08:00:00,08:00:00,U,1
a,08:10:00,08:13:00,M2,2
a,08:40:00,08:40:00,D,3
""",
}


def write_feed(folder, **changes):
    """A table that starts with a line break is added to the usual one; None is left out."""
    folder.mkdir(exist_ok=True)
    for name, text in (FEED | changes).items():
        if text is not None:
            (folder / f"{name}.txt").write_text(FEED[name] + text[1:] if text[0] == "\n" else text, "utf-8")
    return folder


def from_feed(tmp_path, stop="Midford", day=1, days=1, as_rail=(), **changes):
    """The first of June 2026 is a Monday."""
    return read_gtfs([write_feed(tmp_path / "feed", **changes)], [stop], date(2026, 6, day), days, as_rail)


def from_rows(tmp_path, text):
    (tmp_path / "trains.csv").write_text(text, "utf-8")
    return read_timetable(tmp_path / "trains.csv")


def built(tmp_path, traffic, station=None, is_operating=True):
    """The instance, which must read back as it is, and the warnings."""
    text = station or invent_station(traffic, is_operating)[0]
    assembly = Assembly(parse_station(text, str(tmp_path / "station.toml"), is_operating), traffic)
    instance = assembly.instance("built")
    write_instance(instance, tmp_path / "built")
    assert read_instance(tmp_path / "built") == instance
    ensure_valid(instance)
    return instance, list(notes.warnings(assembly))


def faults_of(function, *arguments, **options):
    with pytest.raises(InputError) as error:
        function(*arguments, **options)
    return error.value.faults
