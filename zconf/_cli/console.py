"""Standard output for the result; standard error for progress, logs and problems."""

import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from time import monotonic
from typing import TYPE_CHECKING, Any, TextIO

import click

from zconf._cli.page_file import PageFile
from zconf._core.diagnostics import Diagnostic, refusal
from zconf._core.events import Listener
from zconf._views.diagnostics import annotation, diagnostic_lines
from zconf._views.lines import Line, prose
from zconf._views.view import View, json_text

if TYPE_CHECKING:
    from rich.progress import Progress

_STYLES: dict[str, dict[str, Any]] = {"bold": {"bold": True}, "dim": {"dim": True}}
_SECONDS_BETWEEN_PROGRESS_LINES = 20


class OutputClosed(Exception):
    """Whoever was reading standard output has gone."""


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _is_colourful(stream: TextIO) -> bool:
    is_refused = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return _is_terminal(stream) and not is_refused


def _rendered(lines: Iterable[Line], stream: TextIO) -> str:
    # Only a terminal gets wrapped lines: in a log, one message is one line to search for.
    width = shutil.get_terminal_size().columns if _is_terminal(stream) else None
    is_colourful = _is_colourful(stream)
    rows = []
    for line in lines:
        text = line.safe
        if width and line.hang is not None and len(text) > width:
            wrapped = textwrap.wrap(
                text,
                width,
                subsequent_indent=" " * line.hang,
                break_long_words=False,
                break_on_hyphens=False,
            )
            text = "\n".join(Line(row).safe for row in wrapped)
        if is_colourful and line.tone:
            text = click.style(text, **_STYLES.get(line.tone, {"fg": line.tone}))
        rows.append(text + "\n")
    return "".join(rows)


def discard(stream: TextIO) -> None:
    """Python flushes once more at exit, and would complain of the same broken stream."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class Console(Listener):
    def __init__(
        self, output_format: str = "text", *, is_verbose: bool = False, page: str | None = None
    ) -> None:
        self._page = PageFile(page) if page else None
        self.format = output_format
        self.is_verbose = is_verbose
        self.frame: Callable[[View], View] = lambda view: view  # for a command of two parts
        self.warnings: list[Diagnostic] = []  # about the arguments; the next result carries them
        self._bar: Progress | None = None
        self._quiet_until = 0.0

    @property
    def can_ask(self) -> bool:
        return _is_terminal(sys.stdin)

    def show(self, view: View) -> None:
        """The command's result. In any format but text, a command shows exactly one."""
        view = self.frame(view)
        view.diagnostics, self.warnings = [*self.warnings, *view.diagnostics], []
        self.report(view.diagnostics)
        if self.format == "json":
            self.write(json_text(view.document()))
        elif self.format == "markdown":
            from zconf._views.markdown import markdown_text

            self.write(markdown_text(view))
        elif self.format == "csv":
            from zconf._views.records import csv_text

            self.write(csv_text(view.records()))
        elif self.format == "html":
            from zconf._views.html.page import html_text

            self.write(html_text(view))
        else:
            self.print(view.lines())
        if self._page and (problem := self._page.write(view)):
            self.report([problem])

    def print(self, lines: Iterable[Line]) -> None:
        self.write(_rendered(lines, sys.stdout))

    def write(self, text: str) -> None:
        self._end_progress()
        try:
            sys.stdout.write(text)
            sys.stdout.flush()
        except OSError as problem:
            discard(sys.stdout)
            if isinstance(problem, BrokenPipeError):
                raise OutputClosed from None
            hint = "Free some space, or send the output elsewhere."
            raise refusal(f"Cannot write the output: {problem.strerror}.", hint) from None

    def report(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.aside(line for each in diagnostics for line in (*diagnostic_lines(each), Line()))
        if os.environ.get("GITHUB_ACTIONS") == "true":
            self._write_aside("".join(annotation(each) + "\n" for each in diagnostics))

    def aside(self, lines: Iterable[Line]) -> None:
        self._write_aside(_rendered(lines, sys.stderr))

    def _write_aside(self, text: str) -> None:
        self._end_progress()
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except OSError:  # a lost log line must not stop an apply half way
            discard(sys.stderr)

    def confirm(self, question: str) -> bool:
        self._write_aside(f"\n{Line(question).safe}\nType yes to go on: ")
        answer = sys.stdin.readline()
        self._write_aside("\n")
        return answer.strip().lower() == "yes"

    def log(self, message: str) -> None:
        if self.is_verbose:
            self.aside([Line(message, "dim")])

    def notice(self, message: str) -> None:
        self.aside([prose(message, "yellow")])

    def progress(self, activity: str, done: int, total: int) -> None:
        if not _is_colourful(sys.stderr):
            if monotonic() >= self._quiet_until:
                self._quiet_until = monotonic() + _SECONDS_BETWEEN_PROGRESS_LINES
                self.aside([Line(f"{activity}: {done:,} of {total:,}")])
            return
        if self._bar is None:
            self._bar = _progress_bar()
            self._bar.add_task(activity)
            with suppress(OSError):  # the terminal has hung up
                self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=activity, completed=done, total=total)

    def _end_progress(self) -> None:
        if self._bar:
            with suppress(OSError):
                self._bar.stop()
            self._bar = None


def _progress_bar() -> "Progress":
    from rich.console import Console as RichConsole
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TextColumn

    return Progress(
        SpinnerColumn("line"),
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        console=RichConsole(file=sys.stderr),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
