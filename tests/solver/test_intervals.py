from hypothesis import given
from hypothesis import strategies as st

from gare.solver.data.constants import FAR
from gare.solver.data.intervals import MultiInterval

instants = st.integers(-20, 40)
spans = st.tuples(instants, instants)
sets = st.sets(instants)


def multi(times):
    interval = MultiInterval()
    for time in sorted(times):
        interval.append(time, time)
    return interval


def assert_is(interval, times):
    assert interval.pairs() == multi(times).pairs()
    assert {time for low, high in interval.pairs() for time in range(low, high + 1)} == times
    assert (interval.lower(), interval.upper()) == (min(times, default=FAR), max(times, default=-FAR))


@given(sets, st.lists(spans))
def test_remove(times, cuts):
    interval = multi(times)
    for low, high in cuts:
        interval.remove(low, high)
        times -= set(range(low, high + 1))
        assert_is(interval, times)


@given(sets, spans)
def test_clip(times, span):
    interval = multi(times)
    interval.clip(*span)
    assert_is(interval, {time for time in times if span[0] <= time <= span[1]})


@given(sets, sets, instants)
def test_intersect(times, others, shift):
    interval = multi(times)
    interval.intersect(multi(others), shift)
    assert_is(interval, times & {time + shift for time in others})


@given(sets, instants)
def test_first_from(times, start):
    assert multi(times).first_from(start) == min((time for time in times if time >= start), default=FAR)


def test_when_full_it_only_loses_the_latest_instants():
    interval = MultiInterval(0, 1000)
    for time in range(999, 0, -2):
        interval.remove(time, time)
    assert interval.pairs() == [(time, time) for time in range(0, 2 * interval.count, 2)]
    assert 50 < interval.count < 500
