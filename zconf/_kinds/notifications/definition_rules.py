"""What Zuora would refuse of a definition, or would accept and then send twice or never."""

from collections.abc import Container, Iterator, Mapping, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded, listed, quoted, words
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.notifications import matching, sending
from zconf._kinds.notifications.matching import PROFILES
from zconf._kinds.notifications.on_event import event_of, is_own_event, is_parent, serves

_ONE_NAME = "A name is unique within a profile. Declare it once, with all its profiles."
# Standard events that Zuora's pages narrow further, by status, source or attempt.
_FILTERED = {1110, 1210, 1310, 1410, 1710, 2110, 2220, 2230}
# The events of these belong to no account: bill runs and imports, and triggers on the others.
_TENANT_LEVEL = {
    1410,
    2310,
    *words(
        "AccountingCode AccountingPeriod BillingRun Feature JournalEntry JournalEntryItem Product "
        "ProductFeature ProductRatePlan ProductRatePlanCharge ProductRatePlanChargeTier"
    ),
}


def check(declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
    first: dict[tuple[str, str], Declaration] = {}
    for each in declarations:
        if is_parent(each.value.get("eventCategory", 1)):
            message = (
                f"{event_of(each.value)} is a parent category, which only a template can name."
            )
            yield each.error(("eventCategory",), message, "Name one event, such as 1110.")
        for profile in matching.declared_profiles(each.value):
            twin = first.setdefault((each.value["name"], profile), each)
            if twin is not each:
                message = f"The {each} is in {quoted(profile)}, as the {twin} ({twin.place}) is."
                yield each.error((), message, _ONE_NAME)
        for ref in sending.templates(each.value):
            template = scene.declaration(ref)
            yield from _misfit(each, ref, template.value) if template else ()


def _misfit(definition: Declaration, ref: Ref, template: Value) -> Iterator[Diagnostic]:
    have_events = all(
        {"eventCategory", "eventTypeName"} & set(x) for x in (template, definition.value)
    )
    if have_events and not serves(template, definition.value):
        yield definition.error(
            ("emailTemplate" if ref.kind == "emailTemplates" else ref.kind,),
            f"The template {quoted(ref.name)} is for the event {event_of(template)}, and the "
            f"{definition} for {event_of(definition.value)}.",
            "Name a template for the same event, or for its parent category.",
        )


def claimed_twice(changes: Sequence[Change]) -> Iterator[Diagnostic]:
    first: dict[str | None, Declaration] = {}
    for each, _, live, *_ in changes:
        if live and (twin := first.setdefault(live.id, each)) is not each:
            message = f"The {each} and the {twin} ({twin.place}) are one in the tenant."
            yield each.error((), message, _ONE_NAME)


def review(change: Change, after: Value, scene: Scene) -> Iterator[Diagnostic]:
    each, profiles = change.declaration, scene.live[PROFILES]
    for ref in sending.templates(each.value):
        if (live := scene.live[ref.kind].get(ref.name)) and not scene.declaration(ref):
            yield from _misfit(each, ref, live.value)
    name = after.get("eventTypeName", "") if is_own_event(after) else ""
    events = (sending.planned(key, name, scene) for key in ("eventTriggers", "scheduledEvents"))
    event = next(filter(None, events), {})
    default = matching.default_profiles(profiles)
    is_tenants = (after.get("eventCategory") or event.get("baseObject")) in _TENANT_LEVEL
    if is_tenants and default and set(matching.homes(each.value, profiles)) - set(default):
        message = (
            f"The event of the {each} belongs to no account, so only the default profile has it."
        )
        yield each.error((PROFILES,), message, f"Name only {quoted(default[0])}.")
    if not after.get("active"):
        return
    if not change.live and sending.is_timed(after, scene):
        yield each.warning(
            ("active",),
            f"The {each} will be created inactive: Zuora does not document how its days are set.",
            "Check its timing in Zuora. Then switch it on there, or apply again under upsert.",
        )
    elif not change.live and after.get("eventCategory") in _FILTERED:
        message = f"The event of the {each} has filters of its own, which zconf cannot set."
        yield each.warning((), message, "To check them in Zuora first, create it inactive.")
    if event and not event.get("active"):
        message = f"The {each} is active, but its event {quoted(name)} is not."
        yield each.warning(("active",), message, "It sends nothing until the event is active too.")
    if not any(sending.templates(after, only_active=True)):
        message = f"The {each} is active, but neither emailActive nor calloutActive is."
        yield each.warning(("active",), message, "It sends nothing until one of them is true.")


def namesakes(
    new: Declaration, built_in: Mapping[str, Container[str]], scene: Scene
) -> Iterator[Diagnostic]:
    name, homes = new.value["name"], matching.homes(new.value, scene.live[PROFILES])
    if held := [quoted(x) for x in homes if folded(name) in built_in.get(x, ())]:
        yield new.error(
            ("name",),
            f"{listed(held)} has a built-in notification named {quoted(name)}, which Zuora lists "
            "only among the profile's settings.",
            "Manage that one in Zuora, and remove this declaration: a second would send twice.",
        )
    declared = scene.declared[new.kind.key]
    for live in scene.live[new.kind.key].objects:
        own, theirs = live.value["name"], live.value.get(PROFILES, [])
        if folded(own) != folded(name) or live.name in declared:
            continue
        message = f"The {new} is new, but {listed(map(quoted, theirs))} has {quoted(own)} already."
        if set(theirs) & set(homes):
            yield new.error(("name",), message, "Spell it as the tenant does.")
        else:
            yield new.warning(
                (), message, f"If that is the one, name its profile under {PROFILES}."
            )
