"""The least that a plan of sets can do with zconf's libraries: the floor under its time.

Usage: bare_plan.py URL, in a folder with main.yaml. It parses, checks types, reads the tenant
once and compares. It keeps no places, has no rules and no limits, and would survive no fault.
"""

import gc
import os
import sys
from collections.abc import Iterator
from threading import Thread
from typing import Any

gc.disable()
os.environ["PYDANTIC_DISABLE_PLUGINS"] = "__all__"
sys.modules.update(dict.fromkeys(("httpx._main", "anyio", "trio")))

import click  # noqa: E402
import httpx  # noqa: E402
import yaml  # noqa: E402
from pydantic import BaseModel  # noqa: E402

_PAGE_SIZE, _AT_ONCE = 40, 10


class Numbering(BaseModel):
    prefix: str
    startNumber: int


class SequenceSet(BaseModel):
    name: str
    invoice: Numbering
    creditMemo: Numbering
    debitMemo: Numbering


def _nodes(next_event: Any) -> Iterator[Any]:
    """Up to the end of their collection. PyYAML's own loader is slower."""
    while event := next_event():
        if (kind := type(event)) is yaml.ScalarEvent:
            yield event.value
        elif kind is yaml.MappingStartEvent:
            entries = _nodes(next_event)
            yield dict(zip(entries, entries, strict=False))
        elif kind is yaml.SequenceStartEvent:
            yield list(_nodes(next_event))
        elif kind in (yaml.MappingEndEvent, yaml.SequenceEndEvent):
            return


def _live(api: httpx.Client, expected: int) -> dict[str, Any]:
    live = {}

    def read(pages: range) -> None:
        for page in pages:
            reply = api.get("/v1/sequence-sets", params={"pageSize": _PAGE_SIZE, "page": page})
            live.update({row["name"]: row for row in reply.json()["sequenceSets"]})

    read(range(1, 2))
    rest = range(2, expected // _PAGE_SIZE + 2 if len(live) == _PAGE_SIZE else 0)
    threads = [Thread(target=read, args=[rest[n::_AT_ONCE]]) for n in range(_AT_ONCE) if rest]
    for step in (Thread.start, Thread.join):
        for thread in threads:
            step(thread)
    return live


@click.command()
@click.argument("url")
def main(url: str) -> None:
    with click.open_file("main.yaml") as file:
        (document,) = _nodes(yaml.CBaseLoader(file.read()).get_event)
    declared = [SequenceSet.model_validate(x).model_dump() for x in document["sequenceSets"]]
    api = httpx.Client(base_url=url, transport=httpx.HTTPTransport(verify=None))
    form = dict.fromkeys(("client_id", "client_secret"), "emulator")
    token = api.post("/oauth/token", data=form | {"grant_type": "client_credentials"}).json()
    api.headers["Authorization"] = f"Bearer {token['access_token']}"
    live = _live(api, len(declared))
    changes = (x for x in declared if not x.items() <= live.get(x["name"], {}).items())
    click.echo("\n".join(map(str, changes)))
    os._exit(0)


if __name__ == "__main__":
    main()
