from collections import Counter

import pytest

from tests.simulation import edits, faults, quirks, ways
from tests.simulation.families import FAMILIES
from tests.simulation.schedule import simulate
from tests.simulation.world import Violation
from zconf._engine.applying import run
from zconf._engine.applying.creating import Creation
from zconf._engine.applying.steps import Shown


def _unmet(module, met):
    names = {each.__name__ for each in getattr(module, "EDITS", ())}
    names |= {each.name for each in getattr(module, "QUIRKS", ())}
    return names - {name for _, name in met}


def _unmet_in_general(met):
    names = {each.__name__ for each in (*faults.READS, *faults.CREATES, *ways.WAYS)}
    names |= {"rival", "apply_an_old_plan"}
    return (names - {name for _, name in met}) | _unmet(edits, met) | _unmet(quirks, met)


@pytest.mark.parametrize("first", [0, 150])
def test_every_object_ends_up_in_the_tenant_exactly_once(first):
    met = sum(map(simulate, range(first, first + 150)), Counter())
    # The more families there are, the fewer schedules each gets, so one that fell short gets more.
    for family in (*FAMILIES, None):
        for seed in range(1000 + first, 1150 + first):
            if not (_unmet(family, met) if family else _unmet_in_general(met)):
                break
            met += simulate(seed, family)
    assert not _unmet_in_general(met).union(*(_unmet(each, met) for each in FAMILIES))


def test_a_timed_key_is_not_first_used_after_a_slow_read(monkeypatch):
    simulate(22824)  # a 429 holds up one of two rivals for half its slot
    monkeypatch.setattr(run, "_SLOTS_TRIED", 1)
    with pytest.raises(Violation, match=r"^duplicate: "):
        simulate(22824)


def test_a_seed_decides_the_whole_schedule():
    assert [simulate(seed) for seed in range(5)] == [simulate(seed) for seed in range(5)]


def test_without_reading_before_a_resend_it_finds_a_duplicate(monkeypatch):
    monkeypatch.setattr(Creation, "_read", lambda _self, _batch: Shown.NONE)
    with pytest.raises(Violation, match=r"^duplicate: "):
        for seed in range(300):
            simulate(seed)
