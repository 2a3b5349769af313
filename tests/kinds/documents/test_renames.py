"""A document stays one document when its key or number changes."""

from decimal import Decimal

import pytest

from tests.support.samples import invoice, invoice_memo, item, schedule, standalone_memo

KINDS = {
    "invoices": ("invoices", invoice, "invoiceNumber"),
    "debitMemos": ("debit-memos", standalone_memo, "number"),
    "paymentSchedules": ("payment-schedules", schedule, "paymentScheduleNumber"),
}


def declare(project, kind, by, name, **more):
    _, sample, number = KINDS[kind]
    project.write({kind: [sample(None, **more) | {"key" if by == "key" else number: name}]})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("was", ["key", "number"])
def test_a_changed_name_is_noticed_and_renamed_from_settles_it(project, tenant, kind, was):
    declare(project, kind, was, "OLD")
    project.apply()
    tenant.calls.clear()
    for now in ("key", "number"):
        declare(project, kind, now, "NEW")
        plan = project.plan(code=int(was == "key")).json
        (said,) = plan["errors" if was == "key" else "warnings"]
        assert '`distinctFrom: "OLD"`' in said["hint"]
        assert '`renamedFrom: "OLD"`' in said["hint"] or (was, now) == ("number", "key")

        declare(project, kind, now, "NEW", renamedFrom="OLD")
        assert "renamedFrom must stay" in project.run("apply", "--auto-approve").out
    assert not tenant.writes

    declare(project, kind, was, "NEW", distinctFrom="OLD")
    report = project.apply()
    assert (report.outcomes, report.json["warnings"]) == ({"NEW": "created"}, [])
    declare(project, kind, was, "NEW", renamedFrom="OLD")
    assert "the tenant has both" in project.errors("plan")


def test_it_stays_one_through_later_edits(project, tenant):
    declare(project, "invoices", "key", "a")
    project.apply()
    project.connect(tenant, allowDocuments=True, keyField="ExternalKey__c")
    for edit in ({"invoiceItems": [item("5.00")]}, {"accountNumber": "A00000002"}):
        declare(project, "invoices", "key", "b", renamedFrom="a", **edit)
        assert project.apply(code=3).outcomes == {"b": "drift"}
    declare(project, "invoices", "key", "c", renamedFrom="b")
    assert '`renamedFrom: ["b", "a"]`' in project.errors("plan")
    declare(project, "invoices", "key", "c", renamedFrom=["b", "a"])
    project.assert_in_sync()
    declare(project, "invoices", "key", "c")
    project.apply(code=1)
    declare(project, "invoices", "key", "c", invoiceItems=[item("5.00")])
    assert "date or total" in project.plan().json["warnings"][0]["message"]
    assert len(tenant.objects("invoices")) == 1


def test_saying_that_it_is_new_does_not_cover_its_own_next_rename(project):
    for key, more in (("a", {}), ("b", {"distinctFrom": "a"})):
        declare(project, "invoices", "key", key, **more)
        project.apply()
    declare(project, "invoices", "key", "c", distinctFrom="a")
    assert '`renamedFrom: "b"`' in project.errors("plan")


def test_a_saved_plan_does_not_double_what_was_created_under_the_old_key(project, tenant):
    for more, code in (({}, 1), ({"renamedFrom": "a"}, 0)):
        declare(project, "invoices", "key", "b", **more)
        project.run("plan", "--out", f"{code}.plan.json")
    declare(project, "invoices", "key", "a")
    project.apply()
    for code in (0, 1):
        project.apply("--plan", f"{code}.plan.json", code=code)
    assert len(tenant.objects("invoices")) == 1


def test_a_memo_with_no_date_or_amount_is_still_recognised(project):
    loose = {"effectiveDate": None, "charges": [{"productRatePlanChargeNumber": "PRPC-00000002"}]}
    declare(project, "debitMemos", "key", "a", **loose)
    project.apply()
    declare(project, "debitMemos", "key", "b", **loose)
    assert '`renamedFrom: "a"`' in project.errors("plan")


def test_others_refer_to_it_by_its_new_number(project, tenant):
    project.write({"invoices": [invoice("OLD")]})
    project.apply()
    link = {"type": "Invoice", "number": "NEW"}
    project.write(
        {
            "invoices": [invoice("NEW", renamedFrom="OLD")],
            "debitMemos": [invoice_memo("fee", "NEW")],
            "paymentSchedules": [schedule("S", billingDocument=link, amount=Decimal("10.00"))],
        }
    )
    assert project.apply().outcomes == {"fee": "created", "S": "created"}
    (held,) = tenant.objects("invoices")
    for stored in ("debit-memos", "payment-schedules"):
        assert tenant.objects(stored)[0]["invoiceId"] == held["id"]
    project.assert_in_sync()


@pytest.mark.parametrize(
    ("old", "new", "is_slip"),
    [
        ("ob-amce", "ob-acme", True),
        ("ob-acme", "ob-ame", True),
        ("ob-ame", "ob-acme", True),
        ("ob_acme_1", "ob-acme1", True),
        ("fee-1-11", "fee-11-1", False),
        ("fee-jan", "fee-jun", False),
        ("fee-east", "fee-west", False),
        ("partA", "partB", False),
    ],
)
def test_a_changed_key_is_noticed_though_all_else_has_changed_too(project, old, new, is_slip):
    declare(project, "invoices", "key", old)
    project.apply()
    edits = {"invoiceDate": "2027-02-01", "invoiceItems": [item("5.00")]}
    declare(project, "invoices", "key", new, **edits)
    (said,) = project.plan(code=int(is_slip)).json["errors" if is_slip else "warnings"]
    assert f'under "{old}", which no file declares' in said["message"]
    declare(project, "invoices", "key", new, distinctFrom=old, **edits)
    assert project.plan().json["warnings"] == []


def test_documents_whose_files_are_gone_get_one_warning_in_all(project):
    declare(project, "invoices", "key", "a")
    project.apply()
    later = (invoice(None, item("5.00"), key=x, invoiceDate="2027-02-01") for x in "bcd")
    project.write({"invoices": [*later]})
    (said,) = project.apply().json["warnings"]
    assert said["message"].endswith("The same goes for 2 more.")
