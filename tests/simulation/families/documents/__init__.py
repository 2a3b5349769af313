"""Invoices, debit memos and payment schedules, each known by an amount that no other has."""

from tests.simulation.families.documents.edits import EDITS
from tests.simulation.families.documents.hints import HINTS
from tests.simulation.families.documents.intents import Document, Invoice, Memo, Schedule
from tests.simulation.quirks import Quirk

__all__ = ["EDITS", "HINTS", "QUIRKS", "WEIGHT", "check", "declare"]

WEIGHT = 7


def declare(world):
    for _ in range(world.random.randint(1, 5)):
        invoice = Invoice(world)
        if not invoice.is_keyed and invoice.is_posted and world.random.random() < 0.3:
            world.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice.value]})
        yield invoice
    for kind in (Memo, Schedule):
        for _ in range(world.random.choice([0, 0, 1, 2, 4])):
            yield kind(world)


def check(world, command):
    answered = [call for call in command.calls if call.is_write and call.status == 200]
    for result in command.output.get("results", ()):
        document = world.reported_in(result)
        if not isinstance(document, Document):
            continue
        outcome, reason = result["outcome"], result["note"] or result["error"]
        if outcome == "not-attempted" and not reason and any(map(document.is_sent_by, answered)):
            yield f"unexplained: {document} was sent, and is shown as not attempted"
        is_in_place = outcome in ("created", "skipped")
        if is_in_place and result["id"] not in (row["id"] for row in world.copies(document)):
            yield f"false success: {document} is taken for another document"


def _number_at_posting(world, _path, body):
    for entry in body.get("invoices", ()):
        if entry.get("status") != "Posted":
            entry["invoiceNumber"] = f"TMP-INV{world.serial():08}"
    for entry in body.get("memos", ()):
        if not entry.get("autoPost") and "charges" in entry:
            entry["number"] = f"TMP-DM{world.serial():08}"


QUIRKS = [Quirk("numbers_at_posting", 0.2, rewrite=_number_at_posting)]
