"""Whatever is done to valid files, the outcome is an error with its place, or something that can be trusted."""

import io
import random
import re
import zipfile
from collections import Counter
from dataclasses import astuple, replace

import pytest

from gare import InputError, check, read_instance, read_plan
from gare.io.instance_file import write_instance
from gare.model import Kind
from tests.io.samples import PLAN, PLAN_TEXT, TEXTS, TINY, in_one_file

ODD = ["", "0", "-1", "1e9", "999999999999", "1,5", "²", '"', ";", "\n", "\0", "d0 1:00", "d9 1:00", "999999:00", "A0"]


def mutated(text, rng):
    for _ in range(rng.randint(1, 2)):
        rows = [line.split(";") for line in text.split("\n")]
        place = rng.randrange(len(rows))
        row, column = rows[place], rng.randrange(len(rows[place]))
        match rng.randrange(6):
            case 0:
                del rows[place]
            case 1:
                rows.insert(place, row)
            case 2:
                row[column] = rng.choice(ODD)
            case 3:
                row[column] = rng.choice(re.split("[;\n]", text))
            case _:  # a value of the same column, which is the likeliest to pass
                row[column] = "".join(rng.choice(rows[max(place - 3, 0) : place + 4])[column : column + 1])
        text = "\n".join(map(";".join, rows))
    return text


def assert_sound(instance):
    """What the solver counts on."""
    site, categories = instance.site, instance.categories.keys()
    for gate, neighbour in site.gates.items():
        assert gate.resource in site.resources and gate.side in ("A", "B") and 0 <= gate.position <= 10_000
        assert neighbour is None or (site.gates[neighbour] == gate and neighbour.resource != gate.resource)
    for (resource, _), count in Counter(gate[:2] for gate in site.gates).items():
        assert count == 1 or not site.resources[resource].kind.is_individual_track
    assert all(site.resources[group].kind is Kind.TRACK_GROUP for groups in site.sequences.values() for group in groups)
    assert all(thing.categories <= categories for thing in (*site.resources.values(), *instance.departures.values()))
    for services, joints in (
        (instance.arrivals, instance.joint_arrivals),
        (instance.departures, instance.joint_departures),
    ):
        for service in services.values():
            assert 0 <= service.time <= instance.horizon_end and site.sequences[service.sequence]
            assert all(site.resources[name].kind is Kind.PLATFORM for name in service.preferred_platforms)
            assert service.joint is None or joints[service.joint].count(service.id) == 1
        for joint, members in joints.items():
            assert {services[member].joint for member in members} == {joint}
            assert len({(services[member].time, services[member].sequence) for member in members}) == 1
    for arrival in instance.arrivals.values():
        assert arrival.category in categories
        assert arrival.linked_departure is None or instance.departures[arrival.linked_departure].time < arrival.time
    for train in instance.initial_trains.values():
        assert train.category in categories and site.resources[train.resource].kind is not Kind.TRACK_GROUP
    assert max(Counter([*instance.initial_trains, *(a.train for a in instance.arrivals.values())]).values()) == 1
    assert all(
        arrival in instance.arrivals and departure in instance.departures for arrival, departure in instance.reuses
    )
    assert all(
        site.resources[s.resource].kind is not Kind.TRACK_GROUP and s.begin < s.end for s in instance.imposed_stays
    )
    for origin, destination, _ in instance.imposed_moves:
        assert site.resources[origin.resource].kind is Kind.TRACK_GROUP and origin.side != destination.side
    tables = (site.resources, instance.categories, instance.arrivals, instance.departures, instance.initial_trains)
    for record in (instance.parameters, *(record for table in tables for record in table.values())):
        assert all(0 <= value < 2**29 for value in astuple(record) if isinstance(value, int))


def outcome(read, path, content):
    path.write_bytes(content)
    try:
        return read(path)
    except InputError as error:
        assert error.faults and all(fault.file and fault.cause and "\n" not in str(fault) for fault in error.faults)
        return None


@pytest.mark.parametrize("seed", range(4))
def test_instances(seed, tmp_path):
    rng, accepted = random.Random(seed), []
    for _ in range(250):
        if instance := outcome(read_instance, tmp_path / "tiny.csv", mutated(in_one_file(), rng).encode()):
            assert_sound(instance)
            assert check(instance, PLAN).trains <= 4
            accepted.append(instance)
    assert 25 < len(accepted) < 225
    for instance in accepted[:3]:
        write_instance(instance, tmp_path / "tiny")
        assert replace(read_instance(tmp_path / "tiny"), warnings=instance.warnings) == instance


def test_plans(tmp_path):
    rng = random.Random(0)
    plans = [outcome(read_plan, tmp_path / "plan.csv", mutated(PLAN_TEXT, rng).encode()) for _ in range(500)]
    assert {plan and check(TINY, plan).feasible for plan in plans} == {None, False, True}


def test_damaged_zips(tmp_path):
    rng, whole = random.Random(0), io.BytesIO()
    with zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in TEXTS.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    for _ in range(500):
        data = bytearray(whole.getvalue())
        data[rng.randrange(len(data))] = rng.randrange(256)
        instance = outcome(read_instance, tmp_path / "tiny.zip", data)
        assert instance is None or instance == TINY or instance.warnings
