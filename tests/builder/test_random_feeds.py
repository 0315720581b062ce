"""Whatever a feed holds, its invented station runs every train, and its timetable file builds the same instance."""

from datetime import date
from math import cos, radians, sin
from random import Random

import pytest

from gare import solve
from gare.builder.gtfs import read_gtfs
from gare.builder.timetable_file import format_timetable
from gare.io.times import format_duration
from tests.builder.cases import built, from_rows, write_feed

EVERY_DAY = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
EVERY_DAY += "W,1,1,1,1,1,1,1,20260101,20261231\n"


class RandomFeed:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.stops = ["stop_id,stop_name,stop_lat,stop_lon,parent_station,platform_code", "M,Mid,50,8,,"]
        self.platforms = [f"M{number}" for number in range(1, random.randint(2, 5))]
        has_codes = random.random() < 0.6
        self.stops += [f"{name},Mid,50,8,M,{name[1:] * has_codes}" for name in self.platforms]
        self.places = [f"P{number}" for number in range(random.randint(1, 5))]
        for place in self.places:
            angle, name = radians(random.randrange(360)), random.choice([place, place, "Market", "MARKET", "=A|B"])
            self.stops.append(f"{place},{name},{50 + cos(angle) / 10},{8 + sin(angle) / 6},,")
        self.routes = random.choice([["R"], ["R"], ["R", "R", "U"], ["U", "T"]])
        self.trips = ["route_id,service_id,trip_id,trip_short_name,block_id"]
        self.times = ["trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type"]
        self.transfers = ["from_trip_id,to_trip_id,transfer_type"]
        peak = random.choice([0, 8 * 3600, 24 * 3600 - 900])
        for _ in range(random.randint(1, 14)):
            self.route, self.platform = random.choice(self.routes), random.choice(self.platforms)
            time = random.choice([peak, peak + 60 * random.randrange(40), 60 * random.randrange(26 * 60)])
            random.choice([self.begins, self.ends, self.runs_on, self.runs_on, self.turns, self.splits, self.joins])(
                time
            )

    def trip(self, come, go, block="", doors=""):
        name, random = f"t{len(self.trips)}", self.random
        rows = [
            (come if go is None else go if come is None else come, come if go is None else go, self.platform, doors)
        ]
        if come is not None:
            rows.insert(0, (*[max(0, come - 60 * random.randint(3, 40))] * 2, random.choice(self.places), ""))
        if go is not None:
            rows.append((*[go + 60 * random.randint(3, 40)] * 2, random.choice(self.places), ""))
        number = random.choice([len(self.trips), len(self.trips), 7, "", "IR"])
        self.trips.append(f"{self.route},W,{name},{number},{block}")
        for at, (first, last, stop, shut) in enumerate(rows):
            self.times.append(f"{name},{format_duration(first)},{format_duration(last)},{stop},{at},{shut},{shut}")
        return name

    def wait(self):
        return self.random.choice([0, 30, 60, 120, 300, 900, 4000])

    def begins(self, time):
        self.trip(None, time)

    def ends(self, time):
        self.trip(time, None)

    def runs_on(self, time):
        self.trip(time, time + self.wait() % 1000, doors=self.random.choice(["", "", "", "1"]))

    def turns(self, time):
        block = f"b{len(self.trips)}"
        self.trip(time, None, block)
        self.trip(None, time + self.wait(), block)

    def splits(self, time):
        whole, kind = self.trip(time, None), self.random.choice("45")
        self.transfers += [f"{whole},{self.trip(None, time + self.wait())},{kind}" for _ in range(2)]

    def joins(self, time):
        whole, kind = self.trip(None, time), self.random.choice("45")
        self.transfers += [f"{self.trip(max(0, time - self.wait()), None)},{whole},{kind}" for _ in range(2)]

    def traffic(self, folder):
        tables = {"stops": self.stops, "trips": self.trips, "stop_times": self.times, "transfers": self.transfers}
        routes = "route_id,route_short_name,route_type\nR,1,2\nU,1,1\nT,Loop,0\n"
        write_feed(
            folder, calendar=EVERY_DAY, routes=routes, **{name: "\n".join(rows) for name, rows in tables.items()}
        )
        return read_gtfs([folder], ["Mid"], date(2026, 6, 3), self.random.choice([1, 1, 2]))


@pytest.mark.parametrize("seed", range(40))
def test_a_random_feed(tmp_path, seed):
    traffic = RandomFeed(seed).traffic(tmp_path / "feed")
    instance, _ = built(tmp_path, traffic)
    again, _ = built(tmp_path, from_rows(tmp_path, format_timetable(traffic)))
    assert (again, again.about) == (instance, instance.about)
    summaries = (solve(instance, iterations=steps, workers=1).verdict.summary for steps in (2000, 40_000))
    assert any((summary.cancelled, summary.short_of_units) == (0, 0) for summary in summaries)
