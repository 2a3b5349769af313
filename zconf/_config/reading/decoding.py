"""From a file's bytes to its text, however it was saved."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from zconf._config.reading.syntax import without_comments
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, Source, ZconfError, refusal, warning
from zconf._core.text import character_name, listed, quoted

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UTF8_SEQUENCE = rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
# Western text that is UTF-8 by chance: a last letter, then closing punctuation, as in „Gruß“.
_CLOSING = rb"[\x85\x91-\x94\x96\x97\x99\xa0\xab\xae\xbb]"
_BY_CHANCE = rb"[\xc9\xd3\xda\xdf]%b|[\xe0\xe1\xe8-\xed]%b{2}" % (_CLOSING, _CLOSING)
# A word or two in another code page can be valid UTF-8. It then comes out in letters such as these.
_RARE_LETTER = "[\u0260-\u02af\u03d8-\u03ff\u0460-\u0489\u0500-\u052f\u07c0-\u07ff]"
_LINE_END = re.compile(r"\r\r\n|\r\n|\r|\n")
# YAML forbids most of these, and would take the rest for line breaks.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_CONFLICT = re.compile(r"\n(<{7}|={7}|>{7}|\|{7})(?: |\n|$)")


class Encoding(NamedTuple):
    """How a file was saved, so that an edit can save it the same way."""

    codec: str = "utf-8"
    mark: bytes = b""
    saved: str = ""  # the text, with its own line endings

    def encode(self, text: str) -> bytes:
        # Windows-1252 is only ever a guess, so an edited file leaves it for UTF-8.
        codec = "utf-8" if self.codec == "cp1252" else self.codec
        return self.mark + self._with_line_endings(text).encode(codec)

    def _with_line_endings(self, text: str) -> str:
        """A line keeps its ending, and a new line gets the commonest."""
        from difflib import SequenceMatcher

        before = _LINE_END.findall(self.saved)
        usual = max(dict.fromkeys(before), key=before.count, default="\n")
        if len(set(before)) < 2:
            return text.replace("\n", usual)
        *lines, last = text.split("\n")
        endings = [usual] * len(lines)
        matcher = SequenceMatcher(None, _LINE_END.split(self.saved)[:-1], lines)
        for _, start, end, new_start, new_end in matcher.get_opcodes():
            for old, new in zip(range(start, end), range(new_start, new_end), strict=False):
                endings[new] = before[old]
        return "".join(map(str.__add__, lines, endings)) + last


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    place = Place(Source(path))
    try:
        if not path.is_file():
            raise OSError(0, "it is a broken link or not a regular file")
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as problem:
        hint = "Mend it, or move it out of the environment."
        raise refusal(f"Cannot read this file: {problem.strerror}.", hint, place) from None
    if len(content) > limit:
        message = f"This file is larger than the limit of {limit // 2**20} MB."
        raise refusal(message, "Split it into several files.", place)
    return content


def decode(
    path: Path,
    content: bytes,
    found: list[Diagnostic],
    *,
    encoding: str | None = None,
    significant: Callable[[Source], str] = without_comments,
) -> tuple[Source, Encoding]:
    """A byte-order mark decides, then `encoding`, which is a codec's name; or else it is guessed.

    `significant` blanks out the text that a wrong guess would do no harm to.
    """
    mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
    content = content[len(mark) :]
    stated = _MARKS.get(mark, encoding)
    codec = stated or _guess(content)
    try:
        saved = content.decode(codec)
    except UnicodeDecodeError as problem:
        before = content[: problem.start].decode(codec, "replace")
        place = Source(path, before).place_of(len(before))
        if codec == "cp1252" and not stated:
            raise _unknown_encoding(content, place) from None
        raise refusal(
            f"This file is not valid {codec.upper()} text from here on.",
            "It may be in another encoding, mix two, or be cut short. Save it as UTF-8.",
            place,
        ) from None

    text = _LINE_END.sub("\n", saved) if "\r" in saved else saved
    # Joined files keep their byte-order marks, and DOS tools end with Ctrl-Z.
    source = Source(path, text.replace("\n\ufeff", "\n").lstrip("\ufeff").removesuffix("\x1a"))
    _refuse_debris(source)
    if codec == "cp1252" and not stated:
        _check_western(source, significant(source), content, found)
    elif not stated and not text.isascii() and (rare := re.search(_RARE_LETTER, source.text)):
        message = f"Read as {codec.upper()}, this file holds {character_name(rare[0])}."
        hint = "If that is wrong, it is in another encoding. Save the file as UTF-8."
        found.append(warning(message, hint, source.place_of(rare.start())))
    return source, Encoding(codec, mark, saved)


def _check_western(source: Source, text: str, content: bytes, found: list[Diagnostic]) -> None:
    from zconf._config.reading.code_pages import foreign_words

    if word := next(foreign_words(text), None):
        raise _unknown_encoding(content, source.place_of(word.start()))
    if accent := re.search(r"[^\x00-\x7f]", text):
        message = "This file is not UTF-8, so it is read as Windows-1252."
        hint = "If this line looks wrong, that guess is wrong. Save the file as UTF-8."
        found.append(warning(message, hint, source.place_of(accent.start())))


def _unknown_encoding(content: bytes, place: Place) -> ZconfError:
    from zconf._config.reading.code_pages import likely_encodings

    line = b"".join(content.splitlines()[place.line - 1 : place.line])
    words = b"".join(re.findall(rb"[A-Za-z]*[\x80-\xff].{,23}", line[:2000])[:1])
    guesses = [
        f"{quoted(words.decode(codec, 'ignore'))} ({codec})"
        for codec in likely_encodings(content)[:3]
    ]
    maybe = f" This may be {listed(guesses, 'or')}." if guesses else ""
    return refusal(
        "This file is neither UTF-8 nor Western text in Windows-1252, so it would be garbled.",
        f"Open it in the encoding that it was written in, and save it as UTF-8.{maybe}",
        place,
    )


def _guess(content: bytes) -> str:
    # A file starts with an ASCII character, so in UTF-16 one of its first two bytes is zero.
    if len(content) > 1 and (content[0] == 0) != (content[1] == 0):
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        if not re.search(_UTF8_SEQUENCE, re.sub(_BY_CHANCE, b" ", content)):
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
