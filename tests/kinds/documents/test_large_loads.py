"""What saves calls on many documents must hide none of them, and none of their items."""

import threading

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


@pytest.mark.parametrize("concurrency", [1, 2])
def test_a_renumbered_draft_is_found_though_the_prefix_is_unused(project, tenant, concurrency):
    project.connect(tenant, allowDocuments=True, connection={"concurrency": concurrency})
    last = invoice("OB-last", item("7.77"), status="Draft", accountNumber="A00000004")
    project.write({"invoices": [last]})
    project.apply()
    (draft,) = tenant.objects("invoices")
    tenant.alter_document("invoices", draft["id"], invoiceNumber="TMP-INV-1")
    project.write({"invoices": [*(invoice(f"OB-{index}") for index in range(120)), last]})
    assert 'TMP-INV-1 looks like the invoice "OB-last"' in project.errors("plan")


def test_renumbered_drafts_are_sought_while_the_numbers_are(project, tenant):
    project.connect(tenant, allowDocuments=True, connection={"concurrency": 3})
    project.write({"invoices": [invoice(f"OB-{index}") for index in range(151)]})
    sought = threading.Event()

    def hold_the_last_numbers(call, forward):
        condition = call.query["filter[]"][0]
        if condition.startswith("accountid."):
            sought.set()
        elif condition == "invoicenumber.IN:[OB-99]":
            held.append(sought.wait(20))
        return forward()

    held = []
    tenant.on("GET", _QUERY, hold_the_last_numbers, times=7)
    assert (project.plan().json["summary"]["create"], held) == (151, [True])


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
