"""POST /settings/batch-requests: many settings calls in one, each succeeding or failing alone."""

from dataclasses import replace
from functools import cache
from http import HTTPStatus
from typing import Any
from urllib.parse import unquote

from werkzeug.exceptions import MethodNotAllowed, NotFound
from werkzeug.routing import Map, MapAdapter, Rule

from ..calls import Call, Route
from ..errors import Category, Refusal, invalid_setting, missing_endpoint, refuse
from ..exact_json import Document, loads
from ..schema import TEXT, array, closed, faults, one_of
from . import listing
from .registry import SETTING_ROUTES

_MOST_REQUESTS = 100
_ROUTES = (*SETTING_ROUTES, listing.ROUTE)

_FIELDS = {
    "id": TEXT,
    "method": one_of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE"),
    "url": TEXT,
    "body": {},
}
_CHILD = closed(_FIELDS, "id", "method", "url")
_PARENT = closed({**_FIELDS, "children": array(_CHILD)}, "id", "method", "url")
_BATCH = closed({"requests": array(_PARENT, fewest=1)}, "requests")


def only_reads(body: Any) -> bool:
    return not any(faults(_BATCH, body)) and all(each["method"] == "GET" for each in _flat(body))


def _flat(body: Document) -> list[Document]:
    return [each for parent in body["requests"] for each in (parent, *parent.get("children", ()))]


def _run_all(call: Call) -> Document:
    for _, message in faults(_BATCH, call.body):
        raise invalid_setting(message)
    ids = [each["id"] for each in _flat(call.body)]
    if len(ids) > _MOST_REQUESTS:
        raise invalid_setting(f"A batch takes at most {_MOST_REQUESTS} requests with children.")
    if len(set(ids)) < len(ids):
        raise invalid_setting("Each request in a batch needs an id of its own.")
    # Zuora promises no order, so a client that relies on one should fail here first.
    return {"responses": [_run(call, request) for request in call.body["requests"]][::-1]}


def _run(call: Call, request: Document) -> Document:
    result = _dispatch(call, request)
    answer = {field: request[field] for field in ("id", "method", "url")}
    if isinstance(result, Refusal):
        status = f"{result.status} {HTTPStatus(result.status).name}"
        response: Document = {"status": status, "errorMessages": [result.message]}
        return {**answer, "response": response, "children": []}
    response = {"status": "200 OK"}
    if result is not None:
        response["body"] = loads(result.decode()) if isinstance(result, bytes) else result
    children = [_run(call, child) for child in request.get("children", ())]
    return {**answer, "response": response, "children": children}


def _dispatch(call: Call, request: Document) -> Any:
    method, path = request["method"], "/settings" + unquote(request["url"].partition("?")[0])
    try:
        index, parameters = _router().match(path, method)
    except NotFound:
        return missing_endpoint(path)
    except MethodNotAllowed:
        return refuse(Category.UNSUPPORTED, f"{method} is not supported at {path}.")
    route: Route = _ROUTES[index]
    store = call.store.lagging(call.behaviour.read_lag) if route.method == "GET" else call.store
    inner = replace(call, store=store, path=path, body=request.get("body"))
    return route.run(inner, dict(parameters))


@cache
def _router() -> MapAdapter:
    rules = [
        Rule(route.path, methods=[route.method], endpoint=index)
        for index, route in enumerate(_ROUTES)
    ]
    return Map(rules, merge_slashes=False).bind("")


ROUTE = Route("POST", "/settings/batch-requests", _run_all)
