"""Around the YAML parser: giving it JSON, and turning its complaints into likely causes."""

import re

from zconf._core.diagnostics import Diagnostic, Place, Source, error
from zconf._core.text import typography_hint

_BARE_VARIABLE = re.compile(r"""[{\[,][^"'{]*\$\{""")
_TAB_INDENT = re.compile(r" *-? *\t")
_STRING = re.compile(r'"(?:[^"\\\n]|\\.)*+"?')
_SURROGATE_PAIR = re.compile(r"\\\\|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.I)


def json_as_yaml(text: str) -> str:
    """Without what JSON allows and YAML does not: outer tabs and surrogate pairs. Nothing moves."""

    def one_escape(pair: re.Match[str]) -> str:
        if not pair[1]:
            return pair[0]
        return f"\\U{ord(bytes.fromhex(pair[1] + pair[2]).decode('utf-16-be')):08x}"

    def without_pairs(string: re.Match[str]) -> str:
        return _SURROGATE_PAIR.sub(one_escape, string[0]).ljust(len(string[0]))

    if "\\ud" in text or "\\uD" in text:
        text = _STRING.sub(without_pairs, text)
    indent = len(text) - len(text.lstrip())
    return text[:indent].replace("\t", " ") + text[indent:].rstrip()


def syntax_error(source: Source, problem: Exception) -> Diagnostic:
    mark = getattr(problem, "problem_mark", None)
    place = Place(source, mark.line + 1, mark.column + 1) if mark else Place(source)
    if not place.excerpt.strip() and (opening := getattr(problem, "context_mark", None)):
        place = Place(source, opening.line + 1, opening.column + 1)  # it ran to the end of file
    line = place.excerpt[:2000]
    is_json = source.path.suffix.lower() == ".json"

    if not is_json and _TAB_INDENT.match(line):
        place = Place(source, place.line, line.index("\t") + 1)
        return error("This line is indented with a tab.", "YAML takes only spaces there.", place)
    if not is_json and _BARE_VARIABLE.search(line):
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
