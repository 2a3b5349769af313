"""Whatever stopped a command, in the format that was asked for."""

import sys
import traceback
from contextlib import suppress

import click

from zconf._cli.console import Console, OutputClosed, discard
from zconf._cli.page_file import PageFile
from zconf._core.clock import Interrupted
from zconf._core.diagnostics import Diagnostic, ZconfError, error, explained
from zconf._views.lines import Line
from zconf._views.outcomes import FailureView


def _diagnostics(problem: BaseException) -> list[Diagnostic]:
    if isinstance(problem, click.UsageError):
        command = problem.ctx.command_path if problem.ctx else "zconf"
        return [error(problem.format_message(), f"See `{command} --help`.")]
    if isinstance(problem, click.Abort | KeyboardInterrupt | Interrupted):
        return [error("Interrupted.")]
    if isinstance(problem, OSError) and problem.filename is None:
        discard(sys.stdout)  # click's own output, such as --help, to a full disk
    return explained(problem, "the output of the same command")


def show_failure(
    problem: BaseException, output_format: str, *, is_verbose: bool, page: str = ""
) -> None:
    console = Console(output_format)
    if isinstance(problem, OutputClosed):
        return
    if isinstance(problem, click.exceptions.NoArgsIsHelpError):
        console.aside(map(Line, problem.format_message().splitlines()))
        return
    if is_verbose and not isinstance(problem, ZconfError | click.ClickException | click.Abort):
        # The frames alone: an exception's own text could hold anything.
        frames = "".join(traceback.format_tb(problem.__traceback__))
        console.aside(map(Line, frames.splitlines()))
    view = FailureView(_diagnostics(problem))
    with suppress(OSError, ZconfError):  # the failure at hand is the one to report
        if page:
            PageFile(page).write(view)
    if output_format != "text":
        with suppress(OutputClosed, ZconfError):
            console.show(view)
        return
    console.report(view.diagnostics)
    if len(view.diagnostics) > 1:
        console.aside([view.summary()])
