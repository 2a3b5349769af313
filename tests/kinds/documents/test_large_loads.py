"""What saves calls on many documents must hide none of them, and none of their items."""

import pytest

from tests.support.samples import invoice, item
from tests.support.tenant import refused, reply

_QUERY = "/object-query/invoices"


@pytest.fixture
def load(project, tenant):
    """More numbers than can be asked for at once."""
    project.connect(tenant, allowDocuments=True, connection={"concurrency": 1})
    return [invoice(f"OB-{index}") for index in range(60)]


def operators(tenant):
    filters = (x for call in tenant.calls for x in call.query.get("filter[]", ()))
    return [x.partition(":")[0][-2:] for x in filters if x.startswith("invoicenumber.")]


def test_an_unused_prefix_stands_for_one_of_the_two_rounds(project, tenant, load):
    project.write({"invoices": load})
    assert project.plan().json["summary"]["create"] == 60
    assert operators(tenant) == ["SW", "IN", "IN"]


def test_a_prefix_in_use_proves_nothing(project, tenant, load):
    project.write({"invoices": [invoice("ob-other", invoiceDate="2026-01-01")]})
    project.apply()
    project.write({"invoices": load})
    tenant.calls.clear()
    assert project.plan().json["summary"]["create"] == 60
    assert operators(tenant) == ["SW", *["IN"] * 4]


def test_a_prefix_that_zuora_refuses_proves_nothing(project, tenant, load):
    project.write({"invoices": load})
    tenant.on("GET", _QUERY, lambda *_: refused(400, 50000020, "No such operator"), times=1)
    assert project.plan().json["summary"]["create"] == 60
    assert operators(tenant) == ["SW", *["IN"] * 4]


def test_a_prefix_that_wrongly_finds_nothing_hides_no_invoice(project, tenant, load):
    project.write({"invoices": load[:7]})
    project.apply()
    project.write({"invoices": load})
    tenant.on("GET", _QUERY, lambda *_: reply({"data": []}), times=1)
    summary = project.plan().json["summary"]
    assert (summary["create"], summary["unchanged"]) == (53, 7)


@pytest.mark.parametrize("shown", [0, 10])
def test_items_that_may_have_been_cut_are_read_by_themselves(project, tenant, shown):
    project.connect(tenant, allowDocuments=True)
    items = [item(chargeName=f"Line {index}") for index in range(12)]
    project.write({"invoices": [invoice("OB-1", invoiceItems=items)]})
    project.apply()
    project.write({"invoices": [invoice("OB-1", invoiceItems=items[:9])]})

    def cut(body):
        return {"data": [x | {"invoiceItems": x["invoiceItems"][:shown]} for x in body["data"]]}

    tenant.rewrite("GET", _QUERY, cut)
    (change,) = project.plan().json["changes"]
    assert len(change["diff"]) == 3
