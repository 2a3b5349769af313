import click

from zconf._cli import options


@click.command("emulator", epilog=options.examples("zconf emulator --port 8080 --db .zconf/try.db"))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8080,
    metavar="N",
    help="The port on 127.0.0.1: 8080 by default, 0 for any free one.",
)
@click.option(
    "--db", metavar="FILE", type=click.Path(), help="Keep the tenant here, not in memory."
)
@click.option(
    "--latency",
    type=click.FloatRange(0, 600_000),
    default=0,
    metavar="MS",
    help="Delay every reply by this many milliseconds.",
)
def command(port: int, db: str | None, latency: float) -> int:
    """Serve a local tenant, for trying zconf and for tests.

    Its client id and its client secret are both "emulator".
    """
    from contextlib import closing
    from pathlib import Path

    from zconf._core.diagnostics import refusal
    from zconf._emulator import Emulator, EmulatorError, serve

    try:
        with closing(Emulator(Path(db) if db else None)) as emulator:

            def announce(url: str) -> None:
                click.echo(f"Tenant {emulator.tenant_id} is listening on {url}")
                click.echo('The client id and secret are "emulator". Ctrl-C stops it.', err=True)

            serve(emulator, port=port, latency=latency / 1000, ready=announce)
    except EmulatorError as problem:
        raise refusal(str(problem)) from problem
    return 0
