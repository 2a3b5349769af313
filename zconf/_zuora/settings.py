"""Reading the Settings API: many paths in one call, and the listing of their schemas."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from zconf._zuora.paging import rows_in, rows_under
from zconf._zuora.replies import Failure, ReadError, malformed

if TYPE_CHECKING:
    from zconf._zuora.client import Client

_BATCH = "/settings/batch-requests"
_ATTEMPTS = 4


class SettingsBatch:
    """The answers to one batch of reads. A failed item fails only whoever asks for it."""

    def __init__(self, client: "Client", paths: Iterable[str]) -> None:
        self._client = client
        self._answers: dict[str, Any] = {}
        wanted = sorted(set(paths))
        for attempt in range(_ATTEMPTS):
            if attempt:
                client.clock.sleep(client.clock.backoff(attempt - 1))
            try:
                self._ask(wanted)
            except ReadError as problem:
                if not problem.failure.is_forbidden:
                    raise
                # The batch is a POST, which a role without write access may be refused.
                self._answers |= zip(wanted, client.each(self._ask_alone, wanted), strict=True)
                break
            wanted = [path for path in wanted if self._is_worth_retrying(path)]
            if not wanted:
                break

    def __getitem__(self, path: str) -> Any:
        answer = self._answers[path]
        if isinstance(answer, Failure):
            raise ReadError(f"GET /settings{path}", answer)
        return answer

    def _is_worth_retrying(self, path: str) -> bool:
        answer = self._answers[path]
        return isinstance(answer, Failure) and answer.is_transient

    def _ask(self, paths: list[str]) -> None:
        requests = [{"id": path, "method": "GET", "url": path} for path in paths]
        # No idempotency key: a replayed read would be a stale one.
        body = self._client.read(_BATCH, body={"requests": requests})
        responses = rows_under(body, "responses", _BATCH, "id")
        by_id = {row["id"]: row.get("response") for row in responses}
        for path in paths:
            self._answers[path] = self._answer(by_id.get(path))

    def _ask_alone(self, path: str) -> Any:
        try:
            return self._client.read(f"/settings{path}")
        except ReadError as problem:
            return problem.failure

    def _answer(self, response: Any) -> Any:
        status = str(response.get("status"))[:3] if isinstance(response, dict) else ""
        if not (status.isascii() and status.isdigit()):
            return Failure("The batch reply has no answer for it")
        body = response.get("body")
        explanation = response if response.get("errorMessages") or body is None else body
        return self._client.failure_in(int(status), explanation, None) or body


def is_unlisted(path: str, schemas: Iterable[str]) -> bool:
    """A listing with nothing in it proves nothing."""
    steps, patterns = path.split("/"), [key.partition(" ")[2].split("/") for key in schemas]
    return bool(patterns) and not any(
        all(x == step or x.startswith("{") for x, step in zip(pattern, steps, strict=True))
        for pattern in patterns
        if len(pattern) == len(steps)
    )


def read_write_schemas(client: "Client") -> dict[str, Any]:
    """What each write accepts, keyed like "PUT /billing-rules". Other operations have {}."""
    body = client.read("/settings/listing")
    if not isinstance(body, dict):
        raise malformed("GET /settings/listing", "an object with settings")
    schemas: dict[str, Any] = {}
    for setting in rows_in(body.get("settings"), "GET /settings/listing"):
        operations = setting.get("httpOperations")
        for operation in operations if isinstance(operations, list) else ():
            if isinstance(operation, dict):
                # One spelling for "/{id}", whatever the listing calls the parameter.
                path = str(operation.get("url")).removeprefix("/settings")
                parent, _, last = path.rpartition("/")
                if last.startswith("{"):
                    path = f"{parent}/{{id}}"
                schema = operation.get("requestType")
                key = f"{operation.get('method')} {path}"
                schemas[key] = schema if isinstance(schema, dict) else {}
    return schemas
