"""Zuora's request body for one document is a file."""

import json

import jsonschema
import pytest
import simplejson

from tests.support.samples import invoice, invoice_memo, schedule, standalone_memo
from zconf._config.schemas import text_of

PAYMENTS = [{"scheduledDate": "2099-01-01", "amount": 5}]
BODIES = {
    "I1": invoice("I1", ExternalKey__c="ERP-1"),
    "M1": standalone_memo("M1"),
    "m": invoice_memo("m", "I1", effectiveDate=None),
    "S1": schedule("S1"),
    "s": {"key": "s", "accountNumber": "A00000001", "items": PAYMENTS},
}


def test_each_body_is_the_same_document_alone_as_in_a_list(project):
    paths = [project.write(body, f"{index}.json") for index, body in enumerate(BODIES.values())]
    assert project.apply().outcomes == dict.fromkeys(BODIES, "created")
    for path in paths:
        path.unlink()
    first, *rest = BODIES.values()
    project.write({"invoices": [first], "debitMemos": rest[:2], "paymentSchedules": rest[2:]})
    assert project.plan().json["summary"]["unchanged"] == 5


@pytest.mark.parametrize("name", BODIES)
def test_editors_accept_it(name):
    jsonschema.validate(
        json.loads(simplejson.dumps(BODIES[name])), json.loads(text_of("declarations"))
    )


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (invoice(None), "has no invoiceNumber or key"),
        (invoice("I1", coments="x"), 'Did you mean "comments"?'),
        (invoice_memo("m", None), "has no invoiceNumber, invoiceKey or invoiceId"),
        ({"invoices": [invoice("I1")], "invoiceDate": "2027-01-01"}, "invoiceDate"),
        ({"items": "x"}, "items"),
    ],
)
def test_mistakes_in_it_are_named(project, body, message):
    project.write({"$schema": "x", "x-notes": "y", **body}, "one.json")
    errors = project.errors()
    assert message in errors and errors.count("one.json:") == 1
