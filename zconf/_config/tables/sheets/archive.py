"""The zip file of XML that an .xlsx or .ods workbook is."""

import io
import re
from collections.abc import Callable, Iterator
from copy import copy
from xml.parsers import expat
from zipfile import ZipFile, ZipInfo

from zconf._config.reading.budget import OverLimit
from zconf._config.tables.sheets.sheet import too_large
from zconf._core import limits
from zconf._core.diagnostics import Place, error

Attributes = dict[str, str]
_CHUNK = 2**20


class Archive:
    def __init__(self, content: bytes, place: Place) -> None:
        self.place = place
        self._zip = ZipFile(io.BytesIO(content))
        self._members = {
            each.filename.replace("\\", "/").lower(): each for each in self._zip.infolist()
        }

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def weigh(self, cell: bytes, row: bytes) -> None:
        """Refuses a workbook far quicker than parsing it could. These are the tags' names."""
        filled_row = re.compile(b"</%b>(?:<[^>]*/>)*</%b>" % (cell, row))
        left = limits.UNPACKED_BYTES
        if sum(each.file_size for each in self._zip.infolist()) > left:
            raise self.too_much()
        for member in self._zip.infolist():
            rows = cells = 0
            for chunk in self._chunks(member):
                left -= len(chunk)
                cells += chunk.count(b"</%b>" % cell)
                rows += len(filled_row.findall(chunk))
                if left < 0:
                    raise self.too_much()
                if rows > limits.TABLE_ROWS or cells > limits.TABLE_CELLS:
                    raise too_large(self.place)

    def too_much(self) -> OverLimit:
        size = limits.UNPACKED_BYTES // 2**20
        message = f"This workbook unpacks to more than the limit of {size} MB."
        return OverLimit(error(message, "Save the one sheet that is needed as CSV.", self.place))

    def _chunks(self, member: ZipInfo) -> Iterator[bytes]:
        member = copy(member)
        member.file_size = 2 * limits.UNPACKED_BYTES  # the size that it states may be false
        with self._zip.open(member) as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        text: Callable[[str], None] | None = None,
        end: Callable[[str], None] | None = None,
        sieve: Callable[[bytes], bytes] = bytes,
    ) -> None:
        """`sieve` sees the XML first, a part at a time, and may take whole elements out."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        for chunk in self._chunks(self._members[name.lower()]):
            parser.Parse(sieve(chunk))
        parser.Parse(b"", True)

    def elements(self, name: str, *tags: str) -> list[tuple[str, Attributes]]:
        """Those of a small member that have one of these tags. All prefixes are dropped."""
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if local(tag) in tags:
                found.append((local(tag), {local(key): x for key, x in attributes.items()}))

        if name in self:
            self.parse(name, start)
        return found


def local(tag: str) -> str:
    return tag.rpartition(":")[2]
