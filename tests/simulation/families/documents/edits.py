"""What people do to documents, in the files and in Zuora."""

from decimal import Decimal

from tests.simulation.families.documents.intents import (
    ACCOUNTS,
    KEY_FIELD,
    Document,
    Invoice,
    Memo,
    Schedule,
    move_numbering,
)


def add_a_document(world):
    world.add(world.random.choice([Invoice, Invoice, Memo, Schedule])(world))


def change_a_comment(world):
    world.pick(Document).write_note()


def _editable(world, suits=lambda _: True):
    """A draft that lost its declared number is known only by its account, date and total."""

    def is_known(document):
        numbers = {row[document.held_number] for row in world.copies(document)}
        names = {document.name, *document.value.get("renamedFrom", ())}
        return not document.is_lost and (document.is_keyed or numbers <= names)

    return world.pick(Document, lambda each: suits(each) and is_known(each))


def change_an_amount(world):
    if document := _editable(world):
        document.priced["amount"] = Decimal(f"{document.units}.{world.random.randint(1, 99):02}")
    return bool(document)


def add_key_field(world):
    had_none = "keyField" not in world.repository.settings
    world.repository.settings["keyField"] = KEY_FIELD
    return had_none


def change_an_account(world):
    targets = [each.target for each in world.all(Document)]
    if document := _editable(world, lambda each: not each.target and each not in targets):
        others = [each for each in ACCOUNTS if each != document.value["accountNumber"]]
        document.value["accountNumber"] = world.random.choice(others)
    return bool(document)


def change_an_invoice(world):
    document = world.pick(Document, lambda each: each.target and not each.is_lost)
    other = document and world.pick(Invoice, lambda x: x.is_sound() and x is not document.target)
    if other:
        document.target = other
        document.point_at_target()
    return bool(other)


def _give_another_name(world, document):
    document.rename(document.identity[0], f"R{world.serial()}-{document.units}")
    world.old_plan = None  # it knows only the old name


def rename_a_document(world):
    if document := _editable(world):
        document.value["renamedFrom"] = [*document.value.get("renamedFrom", ()), document.name]
        _give_another_name(world, document)
    return bool(document)


def change_a_key_without_saying_so(world):
    """Or remove the line that said so. Its date and total are then all that it is known by."""

    def is_as_declared(each):
        return each.is_keyed and all(map(each.is_met_by, world.copies(each)))

    if document := _editable(world, is_as_declared):
        if not document.value.pop("renamedFrom", None):
            _give_another_name(world, document)
        document.is_lost = bool(world.copies(document))
    return bool(document)


def _draft(world, kind):
    return world.pick(kind, lambda x: any(row["status"] == "Draft" for row in world.copies(x)))


def post_the_drafts_in_zuora(world):
    has_posted = False
    while document := _draft(world, Document):
        (row,) = world.copies(document)
        number = row[document.held_number]
        taken = {each[document.held_number] for each in world.tenant.objects(document.stored)}
        while row[document.held_number].startswith("TMP-") and number in taken:
            number = move_numbering(world, document.prefix, by=1)
        changes = {"status": "Posted", document.held_number: number}
        world.tenant.alter_document(document.stored, row["id"], **changes)
        has_posted = True
    return has_posted


def delete_a_draft_in_zuora(world):
    if invoice := _draft(world, Invoice):
        world.by_hand("DELETE", f"/v1/invoices/{world.copies(invoice)[0]['id']}")
    return bool(invoice)


def cancel_a_draft_in_zuora(world):
    if invoice := _draft(world, Invoice):
        world.by_hand("PUT", f"/v1/invoices/{world.copies(invoice)[0]['id']}/cancel")
    return bool(invoice)


EDITS = [
    add_a_document,
    change_a_comment,
    change_an_amount,
    change_an_invoice,
    cancel_a_draft_in_zuora,
    rename_a_document,
    change_a_key_without_saying_so,
    *[add_key_field, change_an_account, post_the_drafts_in_zuora, delete_a_draft_in_zuora] * 2,
]
