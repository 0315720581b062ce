"""Numbers, times and JSON."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gare.io.jsonfile import MAX_DEPTH, parse_json, read_json
from gare.io.numbers import MAX_WHOLE, format_decimal, parse_decimal, parse_whole
from gare.io.times import format_duration, format_time, parse_duration, parse_time
from tests.io.samples import faults


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (parse_decimal, "5,0E-5", Fraction(1, 20_000)),
        (parse_decimal, "0,125", Fraction(1, 8)),
        (parse_decimal, "1\u202f200,5", Fraction(2401, 2)),
        (parse_whole, "400.0", 400),
        (parse_whole, "1.2E+03", 1200),
        (parse_time, "d1 5:54:0", 21_240),
        (parse_time, "D2  08:00", 115_200),
        (parse_time, "d0 23:59:00", -60),
        (parse_duration, "08:00", 28_800),
        (parse_duration, "72:00:00", 259_200),
        (parse_duration, "12:05:00 AM", 300),
    ],
)
def test_spellings(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_decimal, "1,200", "ambiguous"),
        (parse_decimal, "nan", "not a number"),
        (parse_decimal, "1e999999999", "not a number"),
        (parse_decimal, "1_0", "not a number"),
        (parse_whole, "1.200", "ambiguous"),
        (parse_whole, "2.5", "not a whole"),
        (parse_whole, "-1", "negative"),
        (parse_whole, "", "missing"),
        (parse_whole, str(2**29), "limit"),
        (parse_whole, "9" * 5000, "not a number"),
        (parse_time, "08:00:00", "not a time"),
        (parse_time, "d1 25:00:00", "24 hours"),
        (parse_time, "d1000000 00:00:00", "limit"),
        (parse_duration, "300", "not a duration"),
        (parse_duration, "00:61:00", "not a duration"),
        (parse_duration, "-00:05:00", "negative"),
    ],
)
def test_refusals(parse, text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text)


@given(st.integers(-MAX_WHOLE, MAX_WHOLE), st.integers(0, 20))
def test_what_is_written_reads_back(number, places):
    assert parse_time(format_time(number)) == number
    assert parse_duration(format_duration(abs(number))) == abs(number)
    assert parse_decimal(format_decimal(Fraction(number, 10**places))) == Fraction(number, 10**places)


def test_json_in_any_encoding_and_of_bounded_size(tmp_path):
    path = tmp_path / "a.json"
    path.write_text('{"gare": "Évry"}', encoding="utf-16")
    assert read_json(path) == {"gare": "Évry"}
    assert "limit" in faults(read_json, path, 10)[0].cause


@pytest.mark.parametrize("depth", [MAX_DEPTH + 1, 1_000_000])
def test_deep_json_is_refused(depth):
    assert parse_json("[" * MAX_DEPTH + "1" + "]" * MAX_DEPTH, "a.json")
    assert "nested deeper" in faults(parse_json, "[" * depth + "1" + "]" * depth, "a.json")[0].cause


def test_bad_json_is_placed():
    assert faults(parse_json, '{\n "a": NaN}', "a.json")[0][1:] == ("a.json", 2, 7)
