"""What an apply that fell short has left on sale. No call of Zuora's spans the levels."""

from collections.abc import Iterator, Sequence

from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import listed, quoted
from zconf._kinds.catalog.spelling import CHARGE, CODES_IN_CHARGE, FINANCE, TARGETS, depth_of
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.nesting import parent_of
from zconf._kinds.contract.objects import Declaration


def unset_late_codes(change: Change) -> list[str]:
    """The accounting codes that a charge lacks, of those that no create can carry."""
    lacking = (x.path[1] for x in change.diff if x.path[0] == FINANCE and x.live is None)
    return [str(code) for code in lacking if code not in CODES_IN_CHARGE]


def leftovers(absent: Sequence[Declaration], unlike: Sequence[Change]) -> Iterator[Diagnostic]:
    names = {each.name for each in absent}
    by_plan: dict[str, list[Declaration]] = {}
    for each in absent:
        if depth_of(each.name) == CHARGE and parent_of(each.name) not in names:
            by_plan.setdefault(parent_of(each.name), []).append(each)
    for plan, charges in by_plan.items():
        lacking = listed(quoted(each.value["name"]) for each in charges)
        yield error(
            f"The {charges[0].kind.title(plan)} is half built: it can be sold without {lacking}.",
            "Mend the cause and run again, which adds only what is missing.",
            charges[0].place,
        )
    for change in unlike:
        if codes := unset_late_codes(change):
            each = change.declaration
            yield each.error(
                (FINANCE,),
                f"The {each.kind.title(parent_of(each.name))} is half built: "
                f"{quoted(each.value['name'])} can be sold without its {listed(codes)}.",
                "Zuora takes that only in an update. Run again under policy: upsert, or set it "
                "in Zuora.",
            )
        if any(each.path[0] == TARGETS for each in change.diff):
            yield change.declaration.error(
                (TARGETS,),
                f"Zuora created the {change.declaration} without its targets, so it discounts "
                "more than it should.",
                "Set them in Zuora, or remove the discount there, before its rate plan is sold.",
            )
