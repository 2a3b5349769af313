"""When a write may carry a secret."""

from collections.abc import Container, Iterator

from zconf._core.diagnostics import Diagnostic
from zconf._core.secrets import Hidden, leaves
from zconf._core.text import listed
from zconf._core.tree import dotted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.notifications import secret_fields
from zconf._zuora.client import Client


def not_resent(change: Change, reach: Container[str]) -> Iterator[Diagnostic]:
    """A PUT may clear what it leaves out, and a GET may give a mask in place of a secret."""
    declaration = change.declaration
    given = {path for path, _ in leaves(secret_fields.unread(declaration.value))}
    is_diverted = any(each.path[0] in reach for each in change.diff)
    missing = [
        dotted(path)
        for path, each in leaves(change.live.value if change.live else {})
        if isinstance(each, Hidden) and path not in given
        if is_diverted or not each.is_comparable
    ]
    if missing:
        why = "sends it somewhere else" if is_diverted else "must carry it"
        yield declaration.error(
            (),
            f"The tenant's {declaration} has {listed(missing)}, which may be secret, and "
            f"this update {why}.",
            "zconf never passes on a secret that it has read. Declare each, a secret as "
            f"{{secretEnv: {secret_fields.PREFIX}NAME}}.",
        )


def unset(declaration: Declaration, client: Client) -> Iterator[Diagnostic]:
    """Reads its variables, and has the client keep their values out of every failure."""
    for path, reference in secret_fields.references(declaration.value):
        client.hide(secret_fields.quotable(secret_fields.secret_of(reference)))
        if fault := secret_fields.fault_of(reference):
            variable = reference[secret_fields.SECRET_ENV]
            message = f"The {declaration} needs {variable}, which {fault}."
            hint = "Nothing was written. Set it where apply runs, and run again."
            yield declaration.error(path, message, hint)
