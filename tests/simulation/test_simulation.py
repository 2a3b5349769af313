from collections import Counter

import pytest

from tests.simulation import edits, faults, quirks, ways
from tests.simulation.families import FAMILIES
from tests.simulation.schedule import simulate
from tests.simulation.world import Violation
from zconf._engine.applying.creating import Creation
from zconf._engine.applying.steps import Shown


def _entries(general, name):
    return [each for module in (general, *FAMILIES) for each in getattr(module, name, ())]


@pytest.mark.parametrize("first", [0, 150])
def test_every_object_ends_up_in_the_tenant_exactly_once(first):
    met = sum(map(simulate, range(first, first + 150)), Counter())
    functions = [*faults.READS, *faults.CREATES, *ways.WAYS, *_entries(edits, "EDITS")]
    names = {each.__name__ for each in functions} | {x.name for x in _entries(quirks, "QUIRKS")}
    assert names | {"rival", "apply_an_old_plan"} <= {name for _, name in met}


def test_a_seed_decides_the_whole_schedule():
    assert [simulate(seed) for seed in range(5)] == [simulate(seed) for seed in range(5)]


def test_without_reading_before_a_resend_it_finds_a_duplicate(monkeypatch):
    monkeypatch.setattr(Creation, "_read", lambda _self, _batch: Shown.NONE)
    with pytest.raises(Violation, match=r"^duplicate: "):
        for seed in range(300):
            simulate(seed)
