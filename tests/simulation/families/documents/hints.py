"""The hints that documents get. Where one asks whether two are the same, the answer is true."""

import json
import re

from tests.simulation.families.documents.edits import post_the_drafts_in_zuora
from tests.simulation.families.documents.intents import KEY_FIELD, Document, move_numbering
from tests.simulation.hints import Hint


def _named(world, name):
    return world.pick(Document, lambda each: each.name == name)


def _mark(world, document, key, *, in_field=False):
    for row in world.copies(document):
        marked = f"{row[document.held_note] or ''} [zconf:{key}]"
        changes = {KEY_FIELD: key} if in_field else {document.held_note: marked}
        world.tenant.alter_document(document.stored, row["id"], **changes)


def resend_missing(world, _document, _match):
    world.job.flags = ["--resend-missing"]


def remove_the_key_field(_world, document, _match):
    document.value.pop(KEY_FIELD, None)


def remove_the_marker(_world, document, _match):
    document.value.pop(document.note_field, None)


def choose_another_number(world, document, match):
    document = _named(world, match["name"]) if match.lastgroup else document
    is_conditional = re.search("If it is not there|if it was created under the key", match.string)
    if document and is_conditional and world.copies(document):
        return False
    if document:
        document.rename(document.number_field, f"OWN-{document.units}")
    return bool(document)


def move_the_next_number(world, _document, match):
    return move_numbering(world, match["prefix"], by=10) is not None


def take_the_wrong_key_out(world, document, match):
    """A key is wrong on a document if it is, or was, another's."""
    documents = world.all(type(document))
    for holder in documents:
        others = [each for each in documents if each is not holder]
        wrong = {key for each in others for key in (each.name, *each.value.get("renamedFrom", ()))}
        for row in world.copies(holder):
            if row[holder.held_number] == match["number"]:
                note, field = row[holder.held_note] or "", row.get(KEY_FIELD)
                for key in wrong:
                    note = re.sub(rf"\[zconf:\s*{re.escape(key)}\s*\]", "", note)
                changes = {KEY_FIELD: None if field in wrong else field, holder.held_note: note}
                world.tenant.alter_document(holder.stored, row["id"], **changes)


def forget_the_former_number(world, _document, match):
    document, number = _named(world, match["name"]), match["number"]
    former = document.value.get("renamedFrom", []) if document else []
    if number not in former or any(
        x[document.held_number] == number for x in world.copies(document)
    ):
        return False
    former.remove(number)
    if not former:
        del document.value["renamedFrom"]
    return True


def leave_one_with_the_key(world, document, _match):
    for row in world.tenant.objects(document.stored):
        if row.get(KEY_FIELD) == document.name and not document.is_copy(row):
            world.tenant.alter_document(document.stored, row["id"], **{KEY_FIELD: None})


def give_the_draft_a_key(world, _document, match):
    for name in [match["name"], *re.findall('"(.+?)"', match["others"])]:
        document = _named(world, name)
        _mark(world, document, name)
        document.rename("key", name)


def mark_the_look_alike(world, document, match):
    if all(row[document.held_number] != match["number"] for row in world.copies(document)):
        return False
    _mark(world, document, document.name, in_field=match["how"] == "set")
    if "with key:" in match.string:
        document.rename("key", document.name)
    return True


def say_which_it_is(world, document, match):
    is_same = any(row[document.held_number] == match["number"] for row in world.copies(document))
    key = "renamedFrom" if is_same else "distinctFrom"
    names = json.loads(re.search(f"`{key}: (.+?)`", match.string)[1])
    document.value[key] = names if isinstance(names, list) else [names]
    document.is_lost &= not is_same


def post_the_drafts(world, _document, _match):
    return post_the_drafts_in_zuora(world)


def declare_zuoras_number(world, _document, match):
    """Unsound advice, which zconf must never give: posting changes that number."""
    for document in world.all(Document):
        for row in world.copies(document):
            if not document.is_keyed and row[document.held_number] in match.string:
                document.rename(document.number_field, row[document.held_number])


HINTS = [
    Hint(r"with --resend-missing", resend_missing),
    Hint(r"environment's keyField, .* Remove it", remove_the_key_field),
    Hint(r"marker.* Remove it", remove_the_marker),
    Hint(r"[Gg]ive it a prefix of your own", choose_another_number),
    Hint(r'declare "(?P<name>.+?)" with another number', choose_another_number),
    Hint(r'"(?P<prefix>[A-Z-]+)\d+" is declared.* Move the sequence', move_the_next_number),
    Hint(r"next number, (?P<prefix>[A-Z-]+)\d+, is in use", move_the_next_number),
    Hint(r'is not "(?P<name>.+?)", remove (?P<number>\S+) from', forget_the_former_number),
    Hint(r"tenant's (?P<number>\S+) .* take the wrong key out", take_the_wrong_key_out),
    Hint(r"matches for the (invoice|debit memo|payment schedule) ", leave_one_with_the_key),
    Hint(r"use a key: first add \[zconf:(?P<name>.+?)\](?P<others>.*)", give_the_draft_a_key),
    Hint(
        r"tenant's (?P<number>\S+) .* If they are the same, (?P<how>add|set)", mark_the_look_alike
    ),
    Hint(r"account's (cancelled )?(?P<number>\S+) .* If it is that one", say_which_it_is),
    Hint(r"while a draft billing document exists", post_the_drafts),
    Hint(r"declare Zuora's before", declare_zuoras_number),
]
