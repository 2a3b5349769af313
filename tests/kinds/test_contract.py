"""What must hold of every kind, whatever it describes."""

import pytest

from zconf._kinds.contract.capabilities import Creatable, Portable, Updatable, Wrapped
from zconf._kinds.contract.fields import fields_of
from zconf._kinds.contract.references import Refers
from zconf._kinds.registry import KEYS, WRAPPED, kind_named, readable


def referred_to(model):
    for field in fields_of(model).values():
        yield from (each.kind for each in field.notes if isinstance(each, Refers))
        yield from referred_to(field.model) if field.model else ()


@pytest.mark.parametrize("key", KEYS)
def test_what_a_kind_refers_to_is_applied_before_it(key):
    kind = kind_named(key)
    assert kind.key == key
    models = [level.model for level in getattr(kind, "levels", ())] or [kind.model]
    for other in {x for model in models for x in referred_to(model)} - {key}:
        assert readable(other).key == other
        assert other not in KEYS[KEYS.index(key) :]


@pytest.mark.parametrize("key", ["invoices", "debitMemos", "paymentSchedules"])
def test_a_document_can_be_created_and_nothing_else(key):
    kind = kind_named(key)
    assert isinstance(kind, Creatable)
    assert not isinstance(kind, Updatable | Portable)
    assert not hasattr(kind, "updates")


def test_the_registry_knows_which_kinds_are_wrapped():
    assert tuple(key for key in KEYS if isinstance(kind_named(key), Wrapped)) == WRAPPED
