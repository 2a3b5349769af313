"""The rules that keep a key good for finding its document again."""

from collections.abc import Iterator

from zconf._core.diagnostics import Diagnostic
from zconf._core.speller import Speller
from zconf._core.text import folded, quoted
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.documents.spelling import LONGEST_NOTE, MARKER, Link, Path, Spelling


class DeclaredKeys:
    def __init__(self, spelling: Spelling, scene: Scene) -> None:
        declared = scene.declared.get(spelling.key, {}).values()
        self.by_fold = {folded(each.name): each for each in declared if "key" in each.value}
        self.speller = Speller(each.name for each in self.by_fold.values())


def check_storage(
    declaration: Declaration, spelling: Spelling, key_field: str | None, keys: DeclaredKeys
) -> Iterator[Diagnostic]:
    value, note = declaration.value, spelling.note
    if MARKER.search(value.get(note, "")):
        message = f"{note} holds a [zconf:...] marker, which zconf writes itself."
        yield declaration.error((note,), message, "Remove it. To set one, use key.")
    if key_field in value and "key" in value:
        message = f"{key_field} is this environment's keyField, which zconf fills with the key."
        yield declaration.error((key_field,), message, "Remove it.")
    elif key_field and (owner := keys.by_fold.get(folded(value.get(key_field) or ""))):
        message = f"{key_field} is this environment's keyField, and holds the key of the {owner}."
        yield declaration.error((key_field,), message, "Remove it, or give it another value.")
    excess = len(spelling.with_key_stored(value, key_field).get(note, "")) - LONGEST_NOTE
    if excess > 0:
        yield declaration.error(
            (note,),
            f"{note} leaves no room for the key's marker in Zuora's {LONGEST_NOTE} characters.",
            f"Shorten it by {excess}, or set keyField in environment.yaml.",
        )


def check_link(
    declaration: Declaration, path: Path, link: Link, scene: Scene, keys: DeclaredKeys
) -> Iterator[Diagnostic]:
    target = scene.declaration(link.ref)
    is_keyed = bool(target and "key" in target.value)
    if link.by == "key" and not is_keyed and not (link.ref in scene.invalid or scene.has_unread):
        hint = keys.speller.suggestion(link.text, "Declare it, or name it by its number.")
        yield declaration.error(path, f"The files declare no {link}.", hint)
    elif link.by == "number" and is_keyed:
        message = f"{quoted(link.text)} is the key of a declared {link.to.noun}, not its number."
        yield declaration.error(path, message, "Refer to it by its key.")
