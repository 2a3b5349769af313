"""Saying what will be left behind, asking, running, and wording the report."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from acceptance import round_trip
from acceptance.questions import QUESTIONS, Answer, Held
from acceptance.sandbox import Sandbox, Unanswered, new_prefix, status_of
from zconf._cli.console import Console
from zconf._cli.signals import stopping_gently
from zconf._config.environment import Environment
from zconf._core.clock import Interrupted
from zconf._core.diagnostics import ZconfError, diagnostics_of, refusal
from zconf._core.text import counted, quoted
from zconf._core.version import __version__
from zconf._engine.planning.planner import open_tenant
from zconf._views.lines import Line, bullet, prose
from zconf._zuora.client import API_VERSION
from zconf._zuora.replies import ReadError

MOST_SETS = round_trip.SETS_LEFT + sum(each.sets for each in QUESTIONS)
MOST_UNITS = round_trip.UNITS_LEFT + sum(each.units for each in QUESTIONS)
_ROUND_TRIP = {
    "Does zconf create sequence sets and a setting?": round_trip.RoundTrip.create,
    "Does a rerun find them in place?": round_trip.RoundTrip.rerun,
    "Does zconf update a sequence set and a setting?": round_trip.RoundTrip.update,
}


class Findings:
    def __init__(self, console: Console) -> None:
        self._console = console
        texts = [*_ROUND_TRIP, *(each.text for each in QUESTIONS)]
        self.open = dict.fromkeys(texts, "the run was interrupted")  # with the reason
        self.answers = dict.fromkeys(texts, "")
        self.held: Held | None = None

    @contextmanager
    def asking(self, *texts: str) -> Iterator[None]:
        """A question that fails hides no other. Zuora's own words go to standard error alone."""
        try:
            yield
        except Unanswered as problem:
            self.open |= dict.fromkeys(texts, str(problem))
        except ZconfError as problem:
            self._console.report(diagnostics_of(problem))
            why = "zconf stopped with an error"
            if isinstance(problem, ReadError):
                why = f"a read failed ({status_of(problem.failure)})"
            self.open |= dict.fromkeys(texts, why)

    def settle(self, text: str, answer: Callable[[], str]) -> None:
        with self.asking(text):
            self.answers[text] = answer()
            del self.open[text]


def run(environment: Environment, console: Console, *, is_approved: bool) -> int:
    target, prefix = environment.target, new_prefix()
    if target.is_production:
        raise refusal(
            f"{quoted(environment.name)} is on {target.url}, which counts as production.",
            "Nothing was sent. Name an environment on one of Zuora's sandbox hosts.",
            target.place,
        )
    console.aside(_warning(environment, prefix))
    if not is_approved:
        if not console.can_ask:
            message = "There is no terminal to ask for approval on, so nothing was written."
            raise refusal(message, "Run it in a terminal, or add ARGS=--auto-approve.")
        if not console.confirm(f"Write these to {target.url}?"):
            raise refusal("Cancelled. Nothing was written.")
    findings = Findings(console)
    with open_tenant(environment, console) as tenant:
        console.aside([prose(f"Writing to {tenant.identity}."), Line()])  # this checks the pin
        with suppress(Interrupted, KeyboardInterrupt), stopping_gently(tenant.client.clock.stop):
            _ask_all(Sandbox(tenant, prefix), environment, findings)
    console.print(map(Line, _report(environment, prefix, findings)))
    return 1 if findings.open else 0


def _warning(environment: Environment, prefix: str) -> list[Line]:
    return [
        prose(f"This writes to the tenant of {environment.name}, and leaves behind:", "bold"),
        bullet(f"up to {MOST_SETS} sequence sets, some of them with the same name"),
        bullet(f"up to {MOST_UNITS} units of measure, likewise"),
        bullet("the prefixes of those sets, which Zuora reserves for good"),
        prose(
            f"Every name and prefix starts with {prefix}. Nothing that exists is changed, no "
            "billing document is made, and nothing is deleted: remove them in Zuora if you wish."
        ),
    ]


def _ask_all(sandbox: Sandbox, environment: Environment, findings: Findings) -> None:
    trip, clock = round_trip.RoundTrip(sandbox, environment), sandbox.client.clock
    for text, step in _ROUND_TRIP.items():
        findings.settle(text, partial(step, trip))
        clock.raise_if_stopped()
    asked: dict[str, Answer] = {}
    for question in QUESTIONS:
        with findings.asking(question.text):
            asked[question.text] = question.ask(sandbox)
    if wait := max(sandbox.tenant.target.settle_seconds, 2 * sandbox.lag):
        sandbox.client.listener.notice(f"Waiting {wait:.0f} seconds for every write to show.")
        clock.sleep(wait)
    with findings.asking(*asked):
        findings.held = Held(sandbox.sets(), sandbox.units())
        for text, answer in asked.items():
            findings.settle(text, partial(answer, findings.held))


def _report(environment: Environment, prefix: str, findings: Findings) -> Iterator[str]:
    target = environment.target
    where = "a local tenant" if target.database else target.url
    yield from ("### zconf acceptance", "")
    yield from (f"zconf {__version__}, Zuora-Version {API_VERSION}, on {where}.", "")
    yield from ("| question | answer |", "| --- | --- |")
    for text, answer in findings.answers.items():
        yield f"| {text} | {answer or f'**Not settled**: {findings.open[text]}'} |"
    left = "objects"
    if held := findings.held:
        units = counted(len(held.units), "unit of measure", "units of measure")
        left = f"{counted(len(held.sets), 'sequence set')} and {units}"
    yield from ("", f"Left in the tenant: {left} whose names start with {prefix}.")
