"""Which route answers a request. A family of routes is imported when a request first needs it."""

from functools import cache
from importlib import import_module

from .calls import Route
from .errors import Category, Refusal, refuse

# Where paths start, and the module whose ROUTES serve them. The first to have the route wins.
FAMILIES = (
    ("/v1/sequence-sets", "sequence_sets"),
    ("/v1/accounting-periods", "accounting_periods"),
    ("/v1/describe/", "describe"),
    ("/v1/", "documents"),
    ("/v1/", "catalog.routes"),
    ("/objects/", "settings.custom_objects"),
    ("/object-query/", "query"),
    ("/events/", "notifications"),
    ("/notifications/", "notifications"),
    ("/settings/communication-profiles/", "notifications"),
    ("/settings/batch-requests", "settings.batch"),
    ("/settings/entity-profile-info", "settings.entity_profile"),
    ("/settings/listing", "settings.listing"),
    ("/settings/", "settings.registry"),
)


def match(method: str, path: str) -> tuple[Route, dict[str, str]] | Refusal | None:
    """The route and its parameters, a refusal of the method, or None for an unknown path."""
    given, known = path.split("/"), False
    for prefix, family in FAMILIES:
        for pattern, route in _routes(family) if path.startswith(prefix) else ():
            if (parameters := _parameters(pattern, given)) is not None:
                if route.method == method:
                    return route, parameters
                known = True
    return unsupported(method, path) if known else None


def import_all() -> None:
    for _, family in FAMILIES:
        _routes(family)


def unsupported(method: str, path: str) -> Refusal:
    return refuse(Category.UNSUPPORTED, f"{method} is not supported at {path}.")


@cache
def _routes(family: str) -> list[tuple[list[str], Route]]:
    routes: tuple[Route, ...] = import_module(f"{__package__}.{family}").ROUTES
    fixed_first = sorted(routes, key=lambda route: route.path.count("<"))
    return [(route.path.split("/"), route) for route in fixed_first]


def _parameters(pattern: list[str], given: list[str]) -> dict[str, str] | None:
    if len(pattern) != len(given):
        return None
    parameters = {}
    for expected, part in zip(pattern, given, strict=True):
        if part and expected.startswith("<"):
            parameters[expected[1:-1]] = part
        elif expected != part:
            return None
    return parameters
