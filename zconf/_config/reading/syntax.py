"""Around the YAML parser: giving it JSON, and turning its complaints into likely causes."""

import re
from contextlib import suppress
from itertools import accumulate, islice

import yaml

from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, Source, ZconfError, error
from zconf._core.text import typography_hint

Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_BARE_VARIABLE = r"""[{\[,][^"'{]*\$\{"""
_TAB_INDENT = r" *-? *\t"
STRING = re.compile(r'"(?:[^"\\\n]|\\.)*+"?')
_SURROGATE_PAIR = re.compile(r"\\\\|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.I)
_FENCE = r"^ {,3}(?P<fence>```|~~~)"
# Quoted text and # comments are matched so that they are passed over.
_PASTED_IN_JSON = rf"{STRING.pattern}|'[^'\n]*'|#.*|{_FENCE}|(?P<comment>(?<![a-z]:)//|/\*)"
_PASTED_IN_YAML = r"^(?P<fence>```|~~~)|(?:^ *|[\]},\"] +)(?P<comment>//|/\*)"


def json_as_yaml(text: str) -> str:
    """Without what JSON allows and YAML does not: outer tabs and surrogate pairs. Nothing moves."""

    def one_escape(pair: re.Match[str]) -> str:
        if not pair[1]:
            return pair[0]
        return f"\\U{ord(bytes.fromhex(pair[1] + pair[2]).decode('utf-16-be')):08x}"

    def without_pairs(string: re.Match[str]) -> str:
        return _SURROGATE_PAIR.sub(one_escape, string[0]).ljust(len(string[0]))

    if "\\ud" in text or "\\uD" in text:
        text = STRING.sub(without_pairs, text)
    indent = len(text) - len(text.lstrip())
    return text[:indent].replace("\t", " ") + text[indent:].rstrip()


def without_comments(source: Source) -> str:
    """Only the keys and values, each in its place. Past a mistake, all of the text."""
    text = source.text
    line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    kept: list[str] = []
    position = 0
    with suppress(yaml.YAMLError, UnicodeError):
        for event in islice(yaml.parse(text, Loader), limits.VALUES):
            if isinstance(event, yaml.StreamEndEvent):
                return "".join(kept)
            if isinstance(event, yaml.ScalarEvent):
                marks = (event.start_mark, event.end_mark)
                start, end = (line_starts[x.line] + x.column for x in marks if x)
                kept += [" " * (start - position), text[start:end]]
                position = end
    return "".join(kept) + text[position:]


def _pasted(source: Source, found: re.Match[str]) -> Diagnostic:
    if found["fence"]:
        message = f"This line is a Markdown code fence ({found['fence']})."
        hint = "Delete both fence lines, and any text outside them."
        return error(message, hint, source.place_of(found.start("fence")))
    if source.path.suffix.lower() == ".json":
        language, hint = "JSON", "Delete it, or rename the file to .yaml and start it with #."
    else:
        language, hint = "YAML", "Start a comment with #."
    message = f"This is a {found['comment']} comment, which {language} does not allow."
    return error(message, hint, source.place_of(found.start("comment")))


def refuse_pasted(source: Source) -> None:
    """Before JSON is parsed, since the YAML parser may take a comment for part of a value."""
    if any(sign in source.text for sign in ("//", "/*", "```", "~~~")):
        for found in re.finditer(_PASTED_IN_JSON, source.text, re.M):
            if found.lastgroup:
                raise ZconfError(_pasted(source, found))


def syntax_error(source: Source, problem: Exception) -> Diagnostic:
    mark = getattr(problem, "problem_mark", None)
    place = Place(source, mark.line + 1, mark.column + 1) if mark else Place(source)
    if not place.excerpt.strip() and (opening := getattr(problem, "context_mark", None)):
        place = Place(source, opening.line + 1, opening.column + 1)  # it ran to the end of file
    line = place.excerpt[:2000]
    is_json = source.path.suffix.lower() == ".json"

    for found in () if is_json else islice(re.finditer(_PASTED_IN_YAML, source.text, re.M), 50):
        if found["fence"] or 0 <= place.line - source.place_of(found.end()).line <= 2:
            return _pasted(source, found)
    if not is_json and re.match(_TAB_INDENT, line):
        place = Place(source, place.line, line.index("\t") + 1)
        return error("This line is indented with a tab.", "YAML takes only spaces there.", place)
    if not is_json and re.search(_BARE_VARIABLE, line):
        hint = 'Put the value in quotes, as in {prefix: "INV${year}-"}.'
        return error("A variable inside { } or [ ] needs quotes.", hint, place)

    cause = " ".join(filter(None, (getattr(problem, key, None) for key in ("problem", "context"))))
    usual = (
        "Check the commas, quotes and brackets here and just before."
        if is_json
        else "Check the indentation, quotes and brackets here and just before. Text that holds "
        '": " needs quotes.'
    )
    hint = typography_hint(line + source.line(place.line - 1)[:2000]) or usual
    language = "JSON" if is_json else "YAML"
    return error(f"This is not valid {language}: {cause or 'unreadable text'}.", hint, place)
