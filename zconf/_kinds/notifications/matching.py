"""Which of a tenant's definitions a declared one is. A name is unique only within a profile."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import cast

from zconf._kinds.contract.objects import Declaration, LiveObject, Snapshot, Value
from zconf._kinds.shapes.collection import LiveCollection

PROFILE, PROFILES = "communicationProfile", "communicationProfiles"


def default_profiles(profiles: Snapshot) -> list[str]:
    rows = cast(LiveCollection, profiles).rows
    return [each.name for each in profiles.objects if rows[str(each.id)].get("isDefault")]


def declared_profiles(value: Value) -> list[str]:
    """None stands for the default one."""
    names = [value.get(PROFILE), *value.get(PROFILES, ())]
    return list(dict.fromkeys(filter(None, names)))


def homes(value: Value, profiles: Snapshot) -> list[str]:
    """The profiles of a declared definition, as the tenant names them now."""
    found = ((profiles.get(name), name) for name in declared_profiles(value))
    return [live.name if live else name for live, name in found] or default_profiles(profiles)


def _within(live: LiveObject, profile: str | None) -> LiveObject:
    if not profile:
        return live
    return LiveObject(f"{profile}/{live.name}", live.id, live.value | {PROFILE: profile})


def named(
    found: Sequence[LiveObject], declared: Iterable[Declaration], profiles: Snapshot
) -> Iterator[LiveObject]:
    """Each as the declaration names it that shares its name and a profile, if one does.

    Any other goes by its name alone, unless that would make it pass for another.
    """
    claims: dict[str, list[Declaration]] = {}
    for each in declared:
        for name in (each.value["name"], *each.renamed_from):
            claims.setdefault(name, []).append(each)
    counts, default = Counter(live.name for live in found), default_profiles(profiles)
    for live in found:
        own = live.value.get(PROFILES) or default
        rivals = claims.get(live.name, [])
        owners = [x for x in rivals if _shares(homes(x.value, profiles), own)]
        yield from (_within(live, each.value.get(PROFILE)) for each in owners)
        if not owners:
            is_plain = not rivals and (counts[live.name] == 1 or _shares(default, own))
            yield _within(live, None if is_plain else next(iter(own), None))


def _shares(some: Collection[str], others: Collection[str]) -> bool:
    """Where the tenant does not say which profile is its default, any may be."""
    return not (some and others) or not set(some).isdisjoint(others)
