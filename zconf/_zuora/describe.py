"""Describe: every field of an object, the legacy custom ones too."""

from typing import Any
from urllib.parse import quote
from xml.etree import ElementTree

from zconf._zuora.client import Client
from zconf._zuora.replies import malformed

_DESCRIBED_AS = {"OrderLineItem": "OrderLineItems"}


def describe_path(name: str) -> str:
    return f"/v1/describe/{quote(_DESCRIBED_AS.get(name, name), safe='')}"


def describe(client: Client, name: str) -> dict[str, dict[str, Any]]:
    """All that is said of each field, by its name."""
    path = describe_path(name)
    try:
        elements = ElementTree.fromstring(client.read_xml(path)).findall("fields/field")
    except ElementTree.ParseError:
        elements = []
    if not elements:
        raise malformed(f"GET {path}", "XML with the object's fields")
    return {
        each.findtext("name", "").strip(): {part.tag: _content(part) for part in each}
        for each in elements
    }


def _content(element: ElementTree.Element) -> Any:
    return [_content(each) for each in element] if len(element) else (element.text or "").strip()
