"""Creating the missing objects of one kind, each exactly once.

One rule carries this: whatever is in flight is the very request, under the very key, that a
fresh run would send next. So calls go one at a time in a fixed order, and after anything but a
clean success the tenant is read and the rest is packed anew. docs/guarantees.md has the rest.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from zconf._core.clock import Interrupted
from zconf._core.diagnostics import ZconfError, refusal
from zconf._core.text import counted
from zconf._engine.keys import Keys
from zconf._engine.ledger import Ledger
from zconf._engine.run import Run
from zconf._kinds.kind import Kind
from zconf._kinds.objects import Declaration, Receipt, Request, Scene
from zconf._zuora.replies import Failure, Reply

_UNCLEAR_REPLIES = 5
_IN_PROGRESS_REPLIES = 12  # with their waits, longer than the 120 seconds a request may take
_SETBACKS = 6
_RUN_AGAIN = "Nothing more was sent. Run again: zconf reads first and sends only what is missing."


class Creation:
    def __init__(self, run: Run, kind: Kind, declarations: Sequence[Declaration], scene: Scene):
        self._run = run
        self._kind = kind
        self._client = run.tenant.client
        self._ledger = Ledger(run, kind, declarations, scene)
        self._keys = Keys(run.tenant)
        self._perhaps_stale: list[Request] = []  # refused under a key that may hold an old reply
        self._asked_afresh: set[str] = set()

    def complete(self) -> None:
        try:
            while self._ledger.has_work or self._reopen_stale_refusals():
                self._send_waiting()
                self._confirm_claims()
        except (Interrupted, ZconfError):
            if self._ledger.claimed:
                with suppress(Interrupted, ZconfError):
                    self._ledger.observe(list(self._ledger.claimed))
            raise

    def _send_waiting(self) -> None:
        while self._ledger.has_work:
            self._ledger.catch_up()
            for batch in self._ledger.requests():
                is_clean = self._deliver(batch)
                self._ledger.show_progress()
                if not is_clean:
                    break

    def _deliver(self, batch: Request) -> bool:
        """Send under one key until the outcome is known. True if all of it was accepted."""
        key = self._keys.current(batch)
        request, replies = batch, []
        for attempt in range(_IN_PROGRESS_REPLIES):
            reply = self._post(request, key)
            failure = reply.failure
            if not failure:
                return self._take_receipt(batch, request, reply)
            if not failure.is_transient and request is batch:
                self._take_refusal(batch, failure)
                return False

            self._ledger.doubt(request.names, failure)
            self._client.listener.notice(f"No clear answer to POST {batch.path}: {failure}.")
            replies.append(reply)
            missing = self._read_before_resend(request.names)
            if not missing:
                return False
            is_whole = len(missing) == len(batch.names)
            if _is_replay(replies) or (failure.has_ended and not is_whole):
                self._set_back(missing, failure)
                if is_whole:
                    self._renew_key(batch)
                return False
            if _may_be_stored(replies):
                # Walking the counted keys at this pace would take many minutes.
                self._set_back(missing, failure, _SETBACKS // 2)
                self._time_keys([batch], 0)
                return False
            if len(missing) < len(request.names):
                # Part of it has landed and the rest may be on its way. The same key meets
                # the first request if Zuora knows it; the smaller body is safe if it does not.
                request = next(self._ledger.requests(missing), None) or request
            if attempt + 1 >= _UNCLEAR_REPLIES and not failure.is_in_progress:
                break
            self._client.clock.sleep(self._client.clock.backoff(attempt))
        raise refusal(f"The outcome of POST {batch.path} is still unknown.", _RUN_AGAIN)

    def _post(self, request: Request, key: str) -> Reply:
        try:
            return self._client.write("POST", request.path, request.body, key)
        except KeyboardInterrupt:
            self._ledger.doubt(request.names, None)
            raise

    def _read_before_resend(self, names: Sequence[str]) -> list[str]:
        """Those still missing. The simulation switches this off, to show that it can fail."""
        return self._ledger.settle(names)

    def _take_receipt(self, batch: Request, request: Request, reply: Reply) -> bool:
        ledger = self._ledger
        receipt = self._kind.receipt(batch, reply, self._client)
        if request is not batch:  # the reply may be to either body, so its indexes say nothing
            receipt = Receipt(receipt.accepted)
        for name in ledger.still_waiting(receipt.accepted):
            ledger.claim(name, batch, receipt.accepted[name], reply.request_id)
        if receipt.alarm:
            raise refusal(receipt.alarm, "Nothing more was sent. Look at it in Zuora first.")

        unclear = []
        for name in ledger.still_waiting(request.names):
            failure = receipt.refused.get(name) or Failure("Zuora's reply does not mention it")
            ledger.setbacks[name] += failure.is_transient
            if failure.is_transient and name not in ledger.refused:
                ledger.doubt([name], failure)
                unclear.append((name, failure))
            else:
                ledger.refuse(name, failure)
        missing = set(self._read_before_resend([name for name, _ in unclear]))
        for name, failure in unclear:
            if name in missing and ledger.setbacks[name] >= _SETBACKS:
                ledger.refuse(name, failure)

        if not receipt.accepted and request is batch:
            if missing:
                self._renew_key(batch)
            else:
                self._perhaps_stale.append(batch)
        return len(receipt.accepted) == len(batch.names)

    def _take_refusal(self, batch: Request, failure: Failure) -> None:
        ledger = self._ledger
        names = [name for name in batch.names if name not in ledger.refused]
        for name in names:
            ledger.result(name).record("failed", failure)
        is_indivisible = len(batch.names) == 1 or batch.is_all_or_nothing
        is_final = self._keys.is_timed(batch)

        if failure.concerns_the_call and is_final:
            raise CallRefused
        if failure.concerns_the_call:
            self._time_keys([batch], 0)
        elif is_indivisible:
            ledger.refused.update(names)
            ledger.alone.update(() if batch.is_all_or_nothing else names)
            self._perhaps_stale.append(batch)
        elif not is_final:
            # Zuora may have kept the objects before the culprit, and may be slow to show them.
            self._time_keys([batch], self._run.settle_seconds)
        elif len(self._read_before_resend(batch.names)) == len(batch.names):
            count = counted(len(names), self._kind.noun, self._kind.nouns)
            self._client.listener.notice(f"Zuora refused {count} together: sending each alone.")
            ledger.alone.update(batch.names)

    def _set_back(self, names: Sequence[str], failure: Failure, weight: int = 1) -> None:
        self._ledger.setbacks.update(dict.fromkeys(names, weight))
        if any(self._ledger.setbacks[name] >= _SETBACKS for name in names):
            for name in names:
                self._ledger.result(name).record("failed", failure)
            raise refusal("The same call keeps failing.", _RUN_AGAIN)

    def _renew_key(self, batch: Request) -> None:
        if not self._keys.count_on(batch):
            self._time_keys([batch], 0)

    def _time_keys(self, batches: Sequence[Request], at_least: float) -> None:
        slot = self._keys.await_slot(at_least, "to ask again under a fresh idempotency key")
        self._ledger.observe([name for batch in batches for name in batch.names])
        for batch in batches:
            self._keys.time(batch, slot)

    def _reopen_stale_refusals(self) -> bool:
        """A refusal stands only once it has been given afresh: its cause may have been fixed."""
        batches = [
            batch
            for batch in self._perhaps_stale
            if self._ledger.refused.issuperset(batch.names)
            and not self._asked_afresh.issuperset(batch.names)
        ]
        self._perhaps_stale.clear()
        if batches:
            self._time_keys(batches, 0)
        for name in self._ledger.still_waiting(_names_in(batches)):
            self._asked_afresh.add(name)
            self._ledger.reopen(name)
        return self._ledger.has_work

    def _confirm_claims(self) -> None:
        ledger = self._ledger
        missing = ledger.settle(list(ledger.claimed))
        if not missing:
            return
        if self._kind.is_document and not self._run.resend_missing:
            for name in missing:
                note = "Zuora said that it created this, but the tenant does not show it."
                ledger.result(name).record("unconfirmed", note=note)
            raise refusal(
                f"Zuora accepted {counted(len(missing), self._kind.noun)} that the tenant does not "
                "show. Either Zuora replayed its reply to a create of the last 24 hours, since "
                "deleted, or it is slow to show the write.",
                "Nothing more was sent. Look in Zuora; if the documents are really not there, "
                "apply again with --resend-missing.",
            )
        batches = {id(batch): batch for batch in (ledger.claimed[name] for name in missing)}
        for name in missing:
            ledger.reopen(name)
        self._set_back(missing, Failure("Zuora accepts it, but the tenant never shows it"))
        for batch in batches.values():
            self._renew_key(batch)


class CallRefused(Exception):
    """The tenant refuses this kind's create call whatever it carries."""


def _ends_alike(replies: Sequence[Reply], count: int) -> bool:
    last = replies[-1]
    has_ended = bool(last.failure and last.failure.has_ended)
    return has_ended and [each.body for each in replies[-count:]] == [last.body] * count


def _is_replay(replies: Sequence[Reply]) -> bool:
    """An id, in the headers or in the body, proves that Zuora has stored the last failure."""
    last = replies[-1]
    has_own_id = isinstance(last.body, dict) and bool(last.body.keys() & {"processId", "requestId"})
    return last.is_replay or (has_own_id and _ends_alike(replies, 2))


def _may_be_stored(replies: Sequence[Reply]) -> bool:
    """Without proof it takes a long run: leaving a key would part this run from a rival on it."""
    failure = replies[-1].failure
    is_limited = failure and failure.is_rate_limit  # which the client has already repeated
    return _ends_alike(replies, 2 if is_limited else _UNCLEAR_REPLIES)


def _names_in(batches: Iterable[Request]) -> list[str]:
    return [name for batch in batches for name in batch.names]
