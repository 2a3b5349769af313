"""Switching a rate plan's currencies on. Without that, a price in one of them is never used."""

from collections.abc import Mapping, Sequence

from zconf._kinds.catalog.actions import HEADERS, actions, receipt_of
from zconf._kinds.catalog.live import Catalog, catalog_in
from zconf._kinds.catalog.spelling import KEY, PLAN, PRICING
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.nesting import parent_of
from zconf._kinds.contract.objects import Scene
from zconf._zuora.client import Client
from zconf._zuora.paging import rows_under
from zconf._zuora.replies import Failure, malformed

_AT_ONCE = 4
_ATTEMPTS = 5
_QUERY = "/v1/action/query"


def at_creation(scene: Scene) -> dict[str, list[str]]:
    """The currencies of each rate plan's charges, where one create can take them all."""
    by_plan: dict[str, set[str]] = {}
    for each in scene.declared[KEY].values():
        if PRICING in each.value:
            by_plan.setdefault(parent_of(each.name), set()).update(each.value[PRICING])
    return {plan: sorted(own) for plan, own in by_plan.items() if len(own) <= _AT_ONCE}


def switch_on(
    client: Client, changes: Sequence[Change], planned: Scene, scene: Scene
) -> dict[str, Failure]:
    """Returns the charges whose rate plan would not take a currency."""
    catalog, created_with = catalog_in(scene), at_creation(planned)
    needed: dict[str, set[str]] = {}
    for change in changes:
        plan = parent_of(change.declaration.name)
        if own := set(change.declaration.value.get(PRICING, ())):
            is_new = catalog_in(planned).get(plan) is None
            shown = (x for live in catalog.inside(plan) for x in live.value.get(PRICING, ()))
            if not own <= {*shown, *(created_with.get(plan, ()) if is_new else ())}:
                needed.setdefault(plan, set()).update(own)
    failures = _activate(client, needed, catalog)
    names = (change.declaration.name for change in changes)
    return {name: failures[parent_of(name)] for name in names if parent_of(name) in failures}


def _activate(
    client: Client, needed: Mapping[str, set[str]], catalog: Catalog
) -> dict[str, Failure]:
    """Zuora switches off what a list leaves out, so each is built from a read just before."""
    failures: dict[str, Failure] = {}
    before: dict[str, list[str]] = {}
    waiting, attempts = sorted(needed), dict.fromkeys(needed, 0)
    while waiting:
        held = client.each(lambda plan: _active(client, catalog.id_of(plan)), waiting)
        bodies = []
        for plan, active in zip(waiting, held, strict=True):
            missing = sorted(needed[plan] - set(active))
            attempts[plan] = attempts[plan] + 1 if before.get(plan) == missing else 0
            before[plan], failure = missing, failures.pop(plan, None)
            if missing and (attempts[plan] == _ATTEMPTS or (failure and not failure.is_transient)):
                failures[plan] = failure or Failure(f"Zuora does not switch {missing[0]} on")
            elif missing:
                listed = ",".join([*active, *missing[:_AT_ONCE]])
                bodies.append((plan, {"Id": catalog.id_of(plan), "ActiveCurrencies": listed}))
        waiting = [plan for plan, _ in bodies]
        if attempt := max((attempts[plan] for plan in waiting), default=0):
            client.clock.sleep(client.clock.backoff(attempt))
        for request in actions("update", PLAN, bodies):
            reply = client.write("POST", request.path, request.body, headers=request.headers)
            failures |= receipt_of(request, reply, client).refused
            failures |= dict.fromkeys(request.names, reply.failure) if reply.failure else {}
    return failures


def _active(client: Client, plan_id: str) -> list[str]:
    query = f"select Id, ActiveCurrencies from ProductRatePlan where Id='{plan_id}'"
    body = client.read(_QUERY, body={"queryString": query}, headers=HEADERS)
    rows = rows_under(body, "records", f"POST {_QUERY}", "Id")
    held = rows[0].get("ActiveCurrencies") if len(rows) == 1 else None
    if not isinstance(held, str | list):
        raise malformed(f"POST {_QUERY}", "one rate plan with its ActiveCurrencies")
    codes = held.split(",") if isinstance(held, str) else held
    return [code.strip() for code in codes if code.strip()]
