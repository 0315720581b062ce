import json
from collections import Counter
from dataclasses import replace

import pytest

from gare.errors import InputError
from gare.io.instance_file import read_instance, write_instance
from gare.model import DAY, Kind
from gare.study.generator import PRESETS, Recipe, generate
from gare.study.generator.recipe import StationKind
from tests.support import INSTANCES, gare


def files(folder):
    return {file.name: file.read_bytes() for file in folder.glob("*.csv")}


def test_the_bundled_day_is_what_the_command_makes(tmp_path):
    done = gare("generate", "-o", tmp_path / "day", "--preset", "day", "--seed", 1, "--json")
    assert json.loads(done.stdout)["arrivals"] == 150
    assert files(tmp_path / "day") == files(INSTANCES / "day")


def test_the_bundled_day_has_every_feature():
    day = read_instance(INSTANCES / "day")
    assert day.joint_arrivals and day.joint_departures and day.reuses and day.imposed_moves and day.initial_trains
    assert any(arrival.linked_departure for arrival in day.arrivals.values())
    assert {day.site.resources[stay.resource].kind for stay in day.imposed_stays} >= {Kind.PLATFORM, Kind.YARD}
    by_hour = Counter(departure.time // 3600 for departure in day.departures.values())
    assert by_hour[6] + by_hour[17] > 2 * (by_hour[10] + by_hour[21])


@pytest.mark.parametrize("seed", range(12))
def test_any_recipe_reads_back_without_a_warning(tmp_path, seed):
    share = (0, 0.4, 1)[seed % 3]
    days, departures = [(1, 1), (3, 2), (2, 90), (1, 330)][seed % 4]
    instance = generate(Recipe(days, departures, None, 1 + seed, share, share, share, share), seed, "made")
    write_instance(instance, tmp_path / "made")
    assert read_instance(tmp_path / "made") == instance
    assert len(instance.arrivals) == len(instance.departures) == departures


def test_presets_have_the_departure_counts_of_set_b():
    counts = [PRESETS[f"synthetic-{number}"].departures for number in range(1, 13)]
    assert counts == [1235, 1235, 1235, 1780, 2153, 1780, 304, 304, 1967, 196, 1122, 570]


def test_the_largest_preset_reaches_the_upper_sizes_and_stays_within_them():
    instance = generate(PRESETS["largest"])
    assert Counter(arrival.time // DAY for arrival in instance.arrivals.values()) == dict.fromkeys(range(14), 500)
    assert (len(instance.initial_trains), len(instance.categories)) == (100, 30)
    kinds = Counter(resource.kind for resource in instance.site.resources.values())
    assert max(kinds.values()) == 50 and kinds[Kind.TRACK_GROUP] <= 20 and kinds[Kind.YARD] == 5


@pytest.mark.parametrize(("layout", "ends"), [(StationKind.TERMINAL, 1), (StationKind.THROUGH, 2)])
def test_platforms_are_open_at_one_end_or_at_both(layout, ends):
    site = generate(replace(PRESETS["small"], layout=layout)).site
    gates = Counter(gate.resource for gate in site.gates if site.resources[gate.resource].kind is Kind.PLATFORM)
    assert set(gates.values()) == {ends}


def test_seeds_give_other_sites():
    assert len({frozenset(generate(PRESETS["small"], seed).site.gates.items()) for seed in range(10)}) == 10


def test_a_linked_unit_comes_back_after_its_trip():
    instance = generate(PRESETS["synthetic-12"])
    links = [(a, instance.departures[a.linked_departure]) for a in instance.arrivals.values() if a.linked_departure]
    assert len({departure.id for _, departure in links}) == len(links) > 150
    for arrival, departure in links:
        assert arrival.time >= departure.time + departure.required_tbm
        assert arrival.category in departure.categories


def test_a_bad_recipe_tells_all_its_faults():
    with pytest.raises(InputError) as error:
        Recipe(days=10**6, joint_share=float("nan"))
    assert [fault.cause.split(" must")[0] for fault in error.value.faults] == ["days", "joint share"]


def test_a_folder_in_use_is_left_alone(tmp_path):
    (tmp_path / "arrivals.csv").write_text("mine")
    done = gare("generate", "-o", tmp_path)
    assert (done.returncode, files(tmp_path)) == (2, {"arrivals.csv": b"mine"})
    assert "--force" in done.stderr
