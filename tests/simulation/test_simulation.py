from collections import Counter

import pytest

from tests.simulation import faults
from tests.simulation.world import Violation, simulate
from zconf._engine.creating import Creation
from zconf._engine.steps import Shown


@pytest.mark.parametrize("first", [0, 150])
def test_every_object_ends_up_in_the_tenant_exactly_once(first):
    met = sum(map(simulate, range(first, first + 150)), Counter())
    assert set(met) == {
        "rival",
        "deleted_setting",
        *(x.__name__ for x in faults.READS + faults.CREATES),
    }


def test_without_reading_before_a_resend_it_finds_a_duplicate(monkeypatch):
    monkeypatch.setattr(Creation, "_read", lambda _self, _batch: Shown.NONE)
    with pytest.raises(Violation, match=r"^duplicate: "):
        for seed in range(300):
            simulate(seed)
