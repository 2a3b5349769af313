"""The `zconf` command, and the one place where errors become exit codes."""

import atexit
import io
import os
import signal
import sys
from collections import UserDict
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from itertools import pairwise

import click

from zconf._cli import options
from zconf._cli.signals import stop_signals
from zconf._core.version import __version__

_COMMANDS = "init validate plan apply undo export diff promote doctor schema emulator completion"


class _OnDemand(UserDict[str, click.Command]):
    """A command's module is imported when the command is asked for."""

    def __getitem__(self, name: str) -> click.Command:
        if not self.data[name]:
            command = import_module(f"zconf._cli.{name}").command
            self.data[name] = options.refusing_empty_arguments(command)
        return self.data[name]


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrderOfUse,
    commands=_OnDemand.fromkeys(_COMMANDS.split()),
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=options.examples("zconf plan dev", "zconf apply dev"),
)
@click.version_option(__version__, message="zconf %(version)s")
def zconf() -> None:
    """Make a Zuora tenant match files kept in git.

    ENV is a name under the nearest environments/ folder, or a folder's path. Left out, it is
    $ZCONF_ENV, else the one that you are in, else the default or only environment.

    \b
    Exit codes:
      0  done
      1  any error
      2  something differs, with --detailed-exitcode
      3  apply or undo did all that it may, and a difference remains
    """


def _value_of(flag: str, arguments: Sequence[str]) -> str:
    """Read by hand, since a wrong flag stops click before it gets there."""
    words = [x for each in arguments for x in each.split("=", each.startswith("--"))]
    return ["", *(value for word, value in pairwise(words) if word == flag)][-1]


def _command_in(arguments: Sequence[str]) -> str | None:
    return next((each for each in arguments if each in zconf.commands), None)


def _page_in(arguments: Sequence[str]) -> str:
    """A command that has no --html must not overwrite the file."""
    name, page = _command_in(arguments), _value_of("--html", arguments)
    is_known = page and name and any("--html" in x.opts for x in zconf.commands[name].params)
    return page if is_known else ""


def _withdraw_plan(arguments: Sequence[str]) -> None:
    """After a failed `plan --out FILE`, the next step must find nothing to apply."""
    from pathlib import Path

    from zconf._engine.planning.plan_file import withdraw

    if _command_in(arguments) == "plan" and (out := _value_of("--out", arguments)):
        with suppress(OSError):  # the failure at hand is the one to report
            withdraw(Path(out))


def _fail(problem: BaseException, arguments: Sequence[str]) -> int:
    from zconf._cli.failure import show_failure

    _withdraw_plan(arguments)
    asked = _value_of("--format", arguments)
    is_verbose = bool({"-v", "--verbose"} & {*arguments})
    asked = asked if asked in options.FORMATS else "text"
    show_failure(problem, asked, is_verbose=is_verbose, page=_page_in(arguments))
    return 1


def run(arguments: Sequence[str]) -> int:
    try:
        return int(zconf.main(list(arguments), "zconf", standalone_mode=False) or 0)
    except (Exception, KeyboardInterrupt) as problem:
        return _fail(problem, arguments)


def main() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the caller
            setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    for number in stop_signals():
        signal.signal(number, signal.default_int_handler)
    # httpx would load its own command line, with rich and pygments, and what async calls need.
    for unused in ("httpx._main", "anyio", "trio"):
        sys.modules.setdefault(unused, None)  # type: ignore[arg-type]
    # And pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    _leave(run(sys.argv[1:]))


def _leave(code: int) -> None:
    """As Python would, but without freeing every object, which is 4% of a small plan."""
    with suppress(OSError):  # the usual way out reports it
        atexit._run_exitfuncs()
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)
