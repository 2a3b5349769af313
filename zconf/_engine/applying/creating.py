"""Creating the missing objects of one kind, each exactly once.

One rule carries this: whatever is in flight is the very request, under the very key, that a
fresh run would arrive at. So calls go one at a time in the ledger's order, and steps.py decides
what follows each reply. This file sends, waits and reads. docs/guarantees.md has the rest.
"""

from collections.abc import Sequence
from contextlib import suppress

from zconf._core.clock import Interrupted
from zconf._core.diagnostics import ZconfError, refusal
from zconf._core.text import counted
from zconf._engine.applying.keys import Edition, stem
from zconf._engine.applying.ledger import Ledger, State
from zconf._engine.applying.lookout import Lookout
from zconf._engine.applying.run import Run
from zconf._engine.applying.steps import Answer, Key, Shown, Step, after_failures, next_step
from zconf._kinds.contract.capabilities import Creatable
from zconf._kinds.contract.changes import Request
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._zuora.replies import Failure, Reply

_RUN_AGAIN = "Nothing more was sent. Run again: zconf reads first and sends only what is missing."
_RESEND_MISSING = "if they are really not there, apply again with --resend-missing"
_TOO_SLOW = "if it is there, raise tenant.settleSeconds"


class CallRefused(Exception):
    """The tenant refuses this kind's create call whatever it carries."""


class Creation:
    def __init__(
        self, run: Run, kind: Creatable, declarations: Sequence[Declaration], scene: Scene
    ):
        self._run, self._kind, self._client = run, kind, run.tenant.client
        self._ledger = Ledger(kind, declarations, scene)
        self._lookout = Lookout(run, kind, self._ledger, scene)
        self._editions: dict[str, Edition] = {}  # of each request that was sent, by its stem
        self._cause = ""  # for which the batch of the ledger's suspects was refused

    def complete(self) -> None:
        try:
            may_resend = self._run.resend_missing or self._kind.resends_unasked
            remedy = _TOO_SLOW if may_resend else _RESEND_MISSING
            # Zuora may have replayed its reply to a create that was since deleted.
            while (unseen := self._send_and_read_back()) and may_resend:
                # One timed key is enough. Only a setting whose id is gone tries counted ones first.
                are_gone = all(self._lookout.result(name).id for name in unseen)
                may_resend = self._ask_afresh(unseen, are_gone and self._kind.resends_unasked)
            if unseen:
                self._reject(unseen, remedy)
        except (Interrupted, ZconfError, CallRefused):
            with suppress(Interrupted, ZconfError):
                self._lookout.observe(self._ledger.names(State.CLAIMED))
            raise

    def _send_and_read_back(self) -> list[str]:
        """Returns those that Zuora accepted and the tenant does not show."""
        ledger, total = self._ledger, len(self._ledger.declarations)
        while ledger.names(State.WAITING | State.REFUSED_FOR_NOW):
            if not ledger.names(State.WAITING):
                self._ask_afresh(ledger.names(State.REFUSED_FOR_NOW))
            done = total - len(ledger.names(State.MISSING))
            for batch in ledger.requests():
                self._deliver(batch)
                done += len(ledger.names(~State.MISSING, batch.names))
                self._client.listener.progress(f"Creating {self._kind.nouns}", done, total)
                if ledger.names(~State.CLAIMED, batch.names):
                    break
        unseen = self._lookout.settle(ledger.names(State.CLAIMED))
        if self._lookout.respelt:
            raise ZconfError(*self._lookout.respelt)
        return unseen

    def _deliver(self, batch: Request) -> None:
        """Send under one key until there is another step to take, and take it."""
        own_stem = self._stem(batch)
        edition = self._editions.setdefault(own_stem, Edition())
        request, replies = batch, list[Reply]()
        while True:
            replies.append(self._post(request, f"{own_stem}-{edition}"))
            answer = self._hear(batch, request, replies, edition.key)
            step = next_step(answer, Shown.UNREAD, edition.key)
            if step is Step.READ:
                step = next_step(answer, self._read(batch), edition.key)
            missing = self._ledger.names(State.MISSING, batch.names)
            if step is not Step.RESEND:
                return self._take(step, batch, missing, replies[-1])
            # If part has landed, the rest may be on its way. The same key meets the first
            # request if Zuora knows it, and the smaller body is safe if it does not.
            request = next(self._ledger.pack(missing)) if missing != list(batch.names) else batch
            self._client.clock.sleep(self._client.clock.backoff(len(replies) - 1))

    def _take(self, step: Step, batch: Request, missing: Sequence[str], reply: Reply) -> None:
        ledger = self._ledger
        if step in (Step.ASK_LATER, Step.FAIL, Step.REPACK):
            ledger.suspects = ()
        if step in (Step.FAIL, Step.GIVE_UP):
            for result in map(self._lookout.result, missing):
                result.record("failed", result.failure)
        match step:
            case Step.ASK_LATER:
                ledger.mark(missing, State.REFUSED_FOR_NOW)
            case Step.FAIL:
                ledger.mark(missing, State.REFUSED)
            case Step.REPACK:
                self._lookout.catch_up(ledger.names(State.MISSING))
            case Step.HALVE:
                if not ledger.names(State.WAITING, ledger.suspects):
                    self._client.listener.notice("Sending it in halves, to find what is refused.")
                ledger.suspects, self._cause = missing, _cause(reply)
            case Step.NEXT_KEY | Step.TIMED_KEY:
                self._renew_keys([batch], may_count=step is Step.NEXT_KEY)
            case Step.SKIP_KIND:
                raise CallRefused
            case Step.GIVE_UP:
                raise refusal("The same call keeps failing.", _RUN_AGAIN)
            case Step.STOP:
                raise refusal(f"The outcome of POST {batch.path} is still unknown.", _RUN_AGAIN)

    def _post(self, request: Request, key: str) -> Reply:
        try:
            return self._client.write("POST", request.path, request.body, key, request.headers)
        except KeyboardInterrupt:
            self._doubt(request.names, None)
            raise

    def _read(self, batch: Request) -> Shown:
        missing = self._lookout.settle(self._ledger.names(State.MISSING, batch.names))
        if not self._ledger.names(State.WAITING, missing):
            return Shown.ALL
        return Shown.NONE if len(missing) == len(batch.names) else Shown.PART

    def _hear(self, batch: Request, request: Request, replies: list[Reply], key: Key) -> Answer:
        """Note what the last reply says of each object, and say what it comes to."""
        ledger, failure = self._ledger, replies[-1].failure
        if not failure:
            return self._take_receipt(batch, request, replies[-1], key)
        if failure.is_transient or request is not batch:  # a refusal may be to either body
            self._doubt(request.names, failure)
            self._client.listener.notice(f"No clear answer to POST {batch.path}: {failure}.")
            return after_failures(replies)

        if failure.concerns_the_call:
            answer = Answer.CALL_REFUSED
        elif len(batch.names) == 1 or batch.is_all_or_nothing:
            answer = Answer.REFUSED
            ledger.culprits.update(() if batch.is_all_or_nothing else batch.names)
        elif set(batch.names) <= set(ledger.suspects) and _cause(replies[-1]) == self._cause:
            return Answer.HALF_REFUSED
        else:
            answer = Answer.BATCH_REFUSED
        self._refuse(ledger.names(State.WAITING, batch.names), failure, key is Key.COUNTED)
        return answer

    def _take_receipt(self, batch: Request, request: Request, reply: Reply, key: Key) -> Answer:
        ledger, receipt = self._ledger, self._kind.receipt(batch, reply, self._client)
        refused, accepted = receipt.refused, dict(receipt.accepted)
        if request is batch:  # only a read can tell of one that the reply passes over
            accepted = {name: accepted.get(name) for name in batch.names if name not in refused}
        else:  # the reply may be to either body, so its indexes say nothing
            refused = {}
        for name in ledger.names(State.MISSING, accepted):
            result, own_id = self._lookout.result(name), accepted[name]
            result.record("unconfirmed", note="Zuora accepted it, but zconf has not read it back.")
            was_renamed = name in receipt.as_sent and own_id in self._lookout.known_ids
            result.id, result.request_id = None if was_renamed else own_id, reply.request_id
            ledger.mark([name], State.CLAIMED)

        answer = Answer.ACCEPTED if accepted else Answer.REFUSED
        for name in ledger.names(State.MISSING, request.names):
            failure = refused.get(name) or Failure("Zuora's reply does not mention it")
            if failure.is_transient:
                self._doubt([name], failure)
                answer = Answer.ENTRY_FAILED
            else:
                self._refuse([name], failure, key is Key.COUNTED and not accepted)
                ledger.mark([name], State.REFUSED)
        if receipt.alarm:
            raise refusal(receipt.alarm, "Nothing more was sent. Look at it in Zuora first.")
        return answer

    def _doubt(self, names: Sequence[str], failure: Failure | None) -> None:
        self._ledger.mark(names, State.WAITING)
        for result in map(self._lookout.result, names):
            result.record("unconfirmed", failure, "The next run reads before it sends.")

    def _refuse(self, names: Sequence[str], failure: Failure, asks_again: bool) -> None:
        kind, results = self._kind, list(map(self._lookout.result, names))
        before = results[0].failure
        is_news = not before or before.message != failure.message
        if is_news or (asks_again and self._ledger.suspects):
            subject = f"the {kind.title(names[0])}"
            if len(names) > 1:
                subject = f"a call with {counted(len(names), kind.noun, kind.nouns)}"
            again = " zconf is asking once more, since this may be a stored reply." * asks_again
            self._client.listener.notice(f"Zuora refused {subject}: {failure}.{again}")
        for result in results:
            result.record("failed", failure)

    def _stem(self, request: Request) -> str:
        return stem(self._run.tenant.identity.fingerprint, request)

    def _ask_afresh(self, names: Sequence[str], may_count: bool = False) -> bool:
        """A request that is new to this run starts on its first key, as in any other run."""
        self._ledger.suspects = ()
        self._ledger.mark(names, State.WAITING)
        spent = [each for each in self._ledger.requests() if self._stem(each) in self._editions]
        return self._renew_keys(spent, may_count)

    def _renew_keys(self, batches: Sequence[Request], may_count: bool) -> bool:
        """Returns whether they are still on counted keys."""
        editions = {each: self._editions[each] for each in map(self._stem, batches)}
        counts = may_count and all(each.can_count_on for each in editions.values())
        is_timed = batches and not counts
        slot = self._run.slot_after(lambda: self._catch_up(batches)) if is_timed else None
        self._editions |= {each: edition.next(slot) for each, edition in editions.items()}
        return counts

    def _catch_up(self, batches: Sequence[Request]) -> None:
        """If a rival has sent some of these, it may have sent any of the rest."""
        names = [name for batch in batches for name in batch.names]
        if self._lookout.catch_up(names) != names:
            self._lookout.catch_up(self._ledger.names(State.MISSING))

    def _reject(self, unseen: Sequence[str], remedy: str) -> None:
        for result in map(self._lookout.result, unseen):
            note = "Zuora said that it created this, but the tenant does not show it."
            result.record("unconfirmed", note=note)
        raise refusal(
            f"Zuora accepted {counted(len(unseen), self._kind.noun, self._kind.nouns)} that the "
            "tenant does not show. Either Zuora replayed its reply to a create of the last 24 "
            "hours, since deleted, or it is slow to show the write.",
            f"Nothing more was sent. Look in Zuora; {remedy}.",
        )


def _cause(reply: Reply) -> str:
    return f"{reply.failure.code} {reply.failure.message}" if reply.failure else ""
