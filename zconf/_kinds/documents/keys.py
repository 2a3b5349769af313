"""The rules that keep a key good for finding its document again."""

from collections.abc import Iterator, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted, suggestion
from zconf._kinds.documents.live import Document
from zconf._kinds.documents.spelling import LONGEST_NOTE, MARKER, Link, Path, Spelling
from zconf._kinds.objects import Declaration, Scene


def check_storage(
    declaration: Declaration, spelling: Spelling, key_field: str | None
) -> Iterator[Diagnostic]:
    value, note = declaration.value, spelling.note
    if MARKER.search(value.get(note, "")):
        message = f"{note} holds a [zconf:...] marker, which zconf writes itself."
        yield declaration.error((note,), message, "Remove it. To set one, use key.")
    if key_field in value and "key" in value:
        message = f"{key_field} is this environment's keyField, which zconf fills with the key."
        yield declaration.error((key_field,), message, "Remove it.")
    excess = len(spelling.with_key_stored(value, key_field).get(note, "")) - LONGEST_NOTE
    if excess > 0:
        yield declaration.error(
            (note,),
            f"{note} leaves no room for the key's marker in Zuora's {LONGEST_NOTE} characters.",
            f"Shorten it by {excess}, or set keyField in environment.yaml.",
        )


def check_link(
    declaration: Declaration, path: Path, link: Link, scene: Scene
) -> Iterator[Diagnostic]:
    target = scene.declaration(link.ref)
    is_keyed = bool(target and "key" in target.value)
    if link.by == "key" and not is_keyed and link.ref not in scene.invalid:
        keys = (x.name for x in scene.declared.get(link.to.key, {}).values() if "key" in x.value)
        hint = suggestion(link.text, keys, "Declare it, or name it by its number.")
        yield declaration.error(path, f"The files declare no {link}.", hint)
    elif link.by == "number" and is_keyed:
        message = f"{quoted(link.text)} is the key of a declared {link.to.noun}, not its number."
        yield declaration.error(path, message, "Refer to it by its key.")


def look_alikes(
    declaration: Declaration,
    planned: Document,
    unmarked: Sequence[Document],
    searched_by: str,
    key_field: str | None,
) -> Iterator[Diagnostic]:
    """A comment can be edited, so a document may have lost its marker."""
    for live in unmarked:
        if planned.date in (None, live.date) and planned.balance in live.totals:
            mark = f"add [zconf:{declaration.name}] to its comment or description"
            if key_field:
                mark = f"set its {key_field} to {declaration.name}"
            # An account's documents are often alike; two such memos on one invoice seldom are.
            is_grave = searched_by == "invoiceId"
            otherwise = " If it is another, mark it with a key of its own." * is_grave
            yield (declaration.error if is_grave else declaration.warning)(
                ("key",),
                f"The tenant's {live.number} has no key, but looks like the {declaration}.",
                f"If they are the same, {mark} in Zuora.{otherwise}",
            )
            return
