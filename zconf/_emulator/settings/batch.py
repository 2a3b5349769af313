"""POST /settings/batch-requests: many settings calls in one, each succeeding or failing alone."""

from dataclasses import replace
from http import HTTPStatus
from typing import Any
from urllib.parse import parse_qsl, unquote

from werkzeug.datastructures import MultiDict

from .. import routing
from ..calls import Call, Route
from ..errors import Refusal, invalid_setting, missing_endpoint
from ..exact_json import Document, loads
from ..schema import TEXT, array, closed, faults, one_of

_MOST_REQUESTS = 100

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
    path, _, query = request["url"].partition("?")
    path = "/settings" + unquote(path)
    found = None if path == ROUTE.path else routing.match(request["method"], path)
    if found is None or isinstance(found, Refusal):
        return found or missing_endpoint(path)
    route, parameters = found
    store = call.store.lagging(call.behaviour.read_lag) if route.method == "GET" else call.store
    arguments = MultiDict(parse_qsl(query))
    inner = replace(call, store=store, path=path, query=arguments, body=request.get("body"))
    return route.run(inner, parameters)


ROUTE = Route("POST", "/settings/batch-requests", _run_all)
ROUTES = (ROUTE,)
