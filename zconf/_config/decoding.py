"""From a file's bytes to its text, however it was saved."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, Source, refusal, warning
from zconf._core.text import character_name

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
# YAML forbids most of these, and would take the rest for line breaks.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_CONFLICT = re.compile(r"\n(<{7}|={7}|>{7}|\|{7})(?: |\n|$)")
_OUTSIDE_COMMENT = r"^(?:[^#\n\x80-\U0010ffff]|(?<=\S)#)*+(?=[^\x00-\x7f])"  # slow to compile


@dataclass(frozen=True)
class Encoding:
    """How a file was saved, so that an edit can save it the same way."""

    codec: str = "utf-8"
    mark: bytes = b""
    newline: str = "\n"

    def encode(self, text: str) -> bytes:
        text = text.replace("\n", self.newline)
        # Windows-1252 is only ever a guess, so an edited file leaves it for UTF-8.
        return self.mark + text.encode("utf-8" if self.codec == "cp1252" else self.codec)


def read_bytes(path: Path) -> bytes:
    place = Place(Source(path))
    try:
        if not path.is_file():
            raise OSError(0, "it is a broken link or not a regular file")
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES + 1)
    except OSError as problem:
        hint = "Mend it, or move it out of the environment."
        raise refusal(f"Cannot read this file: {problem.strerror}.", hint, place) from None
    if len(content) > limits.FILE_BYTES:
        message = f"This file is larger than the limit of {limits.FILE_BYTES // 2**20} MB."
        raise refusal(message, "Split it into several files.", place)
    return content


def decode(path: Path, content: bytes, found: list[Diagnostic]) -> tuple[Source, Encoding]:
    mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
    content = content[len(mark) :]
    codec = _MARKS[mark] if mark else _guess(content)
    try:
        text = content.decode(codec)
    except UnicodeDecodeError as problem:
        before = content[: problem.start].decode(codec, "replace")
        raise refusal(
            f"This file is not valid {codec.upper()} text from here on.",
            "It may mix encodings, or be cut short. Save it as UTF-8.",
            Source(path, before).place_of(len(before)),
        ) from None

    encoding = Encoding(codec, mark, "\r\n" if "\r\n" in text else "\n")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Joined files keep their byte-order marks, and DOS tools end with Ctrl-Z.
    source = Source(path, text.replace("\n\ufeff", "\n").lstrip("\ufeff").removesuffix("\x1a"))
    _refuse_debris(source)
    if codec == "cp1252" and (accent := re.search(_OUTSIDE_COMMENT, source.text, re.M)):
        message = "This file is not UTF-8, so it is read as Windows-1252."
        hint = "If this line looks wrong, that guess is wrong. Save the file as UTF-8."
        found.append(warning(message, hint, source.place_of(accent.end())))
    return source, encoding


def _guess(content: bytes) -> str:
    # A file starts with an ASCII character, so in UTF-16 one of its first two bytes is zero.
    if len(content) > 1 and (content[0] == 0) != (content[1] == 0):
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        if not _UTF8_SEQUENCE.search(content):
            return "cp1252"
    return "utf-8"


def _refuse_debris(source: Source) -> None:
    if conflict := _CONFLICT.search("\n" + source.text):
        raise refusal(
            "This file holds a merge-conflict marker.",
            "Finish the merge: keep one side and delete the marker lines.",
            source.place_of(conflict.start()),
        )
    if control := _CONTROL.search(source.text):
        raise refusal(
            f"This file holds {character_name(control[0])}.",
            "Delete it. If it is meant, write it as a \\u escape inside double quotes.",
            source.place_of(control.start()),
        )
