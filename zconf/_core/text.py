"""Small helpers for wording messages and for keeping foreign text harmless."""

import re
import unicodedata
from collections.abc import Iterable

_UNPRINTABLE = (
    "[\x00-\x1f\x7f-\x9f\u061c\u200b-\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]"
)
_CURLY_QUOTES = {"\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"', "\u201e": '"'}
CURLY_QUOTES = "".join(_CURLY_QUOTES)
HARD_SPACES = "\u00a0\u2007\u202f"
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]+|[\u1100-\u11ff]+")
_STRAIGHTEN = str.maketrans(_CURLY_QUOTES)


def printable(text: str) -> str:
    """One line with no control character: a terminal shows it and does nothing else."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, lambda found: ascii(found[0])[1:-1], text)


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def quoted(text: object) -> str:
    return f'"{shortened(str(text), 80)}"'


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], last: str = "and") -> str:
    *others, final = list(words) or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def composed(text: str) -> str:
    """With accents joined to their letters. Full NFC would also swap some CJK name characters."""
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)


def trimmed(text: str) -> str:
    """Text as the loader would read it."""
    return (text if text.isascii() else composed(text)).strip(" \t\n")


def folded(name: str) -> str:
    """What is left of a name once case, spacing and typography are set aside."""
    name = " ".join(name.split())
    if name.isascii():
        return name.lower()
    return unicodedata.normalize("NFKC", name).translate(_STRAIGHTEN).casefold()


def character_name(character: str) -> str:
    if character in CURLY_QUOTES:
        return f"a curly quote ({character})"
    if character in HARD_SPACES:
        return f"a non-breaking space (U+{ord(character):04X})"
    if character in " \t":
        return "a space" if character == " " else "a tab"
    if character.isascii() and character.isprintable():
        return quoted(character)
    return f"{unicodedata.name(character, 'a control character').lower()} (U+{ord(character):04X})"


def typography_hint(text: str) -> str:
    """Names a character that a word processor or web page slips in, if `text` has one."""
    for character in text:
        if character in CURLY_QUOTES or character in HARD_SPACES or character == "\u200b":
            return f"This holds {character_name(character)}: retype it in a plain text editor."
    return ""


def closest(word: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_fold = {choice.lower(): choice for choice in choices}
    matches = get_close_matches(word[:100].lower(), by_fold, n=1, cutoff=0.7)
    return by_fold[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    """ "Did you mean", or else `otherwise`, or else the choices."""
    choices = list(choices)
    if match := closest(word, choices):
        case = " Letter case counts." if match.lower() == word.lower() else ""
        return f"Did you mean {quoted(match)}?{case}"
    return otherwise or f"Use {listed(choices, 'or')}."


def words(text: str) -> tuple[str, ...]:
    """A long list of names, written as a paragraph."""
    return tuple(text.split())
