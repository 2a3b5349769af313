"""Finding environments, and the files in them."""

import os
import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from pathlib import Path

from zconf._core.diagnostics import Diagnostic, Place, Source, error, refusal, shown_path, warning
from zconf._core.text import listed, quoted, suggestion

ENVIRONMENTS = "environments"
SETTINGS_FILE = "environment.yaml"
_ENDINGS = (".yaml", ".yml", ".json")
_SPREADSHEETS = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".xlsm", ".xlsb", ".numbers")
_SAVED = ".plan.json"
_VOLUME_VERSION = re.compile(r"\.\.[0-9]{4}(_[0-9]{2}){5}\.[0-9]+")
_NEAR_MISS = re.compile(r"\.(yaml|yml|json)\b|\.(yaml|yml|json).$|\.(yam|ymal|yalm|ya|jsn|jsno)$")


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as problem:
        message = f"Cannot list {shown_path(folder)}: {problem.strerror}."
        raise refusal(message, "Check the folder's permissions.") from None


def is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 - unlike Path.is_dir, it never raises


def real(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike Path.resolve, it survives a loop of links


def settings_file(folder: Path) -> Path | None:
    if not is_folder(folder):
        return None
    names = (SETTINGS_FILE, "environment.yml")
    return next((path for path in _entries(folder) if path.name.lower() in names), None)


def repository_root(folder: Path) -> Path:
    """Nothing outside it is read."""
    for marker in (".git", ENVIRONMENTS):
        for candidate in (folder, *folder.parents):
            if os.path.lexists(candidate / marker):
                return candidate
    return folder.parent


def _is_hidden(path: Path) -> bool:
    """Kubernetes keeps a ConfigMap's files in a dated folder that `..data` points at."""
    if _VOLUME_VERSION.fullmatch(path.name):
        return real(path.with_name("..data")) != path
    return path.name.startswith(".")


def is_within(path: Path, root: Path) -> bool:
    """Hidden folders count as outside: `.git` and `.env` are where secrets are kept."""
    if not path.is_relative_to(root):
        return False
    below_root = (path, *path.parents)[: len(path.parts) - len(root.parts)]
    return not any(map(_is_hidden, below_root))


def escaping_link(path: Path, root: Path) -> Diagnostic | None:
    if not path.is_symlink():
        return None
    target = real(path)
    if is_within(target, root) and (is_folder(target) or target.suffix.lower() in _ENDINGS):
        return None
    return error(
        "This symbolic link leads outside the repository's YAML and JSON files.",
        "zconf does not follow it. Put the file itself here.",
        Place(Source(path)),
    )


def is_declaration_file(path: Path, layer: Path) -> bool:
    name = path.name.lower()
    return is_within(real(path), layer) and name.endswith(_ENDINGS) and not name.endswith(_SAVED)


def declaration_files(
    folder: Path, root: Path, found: list[Diagnostic], spreadsheets: list[Path] | None = None
) -> Iterator[Path]:
    """`spreadsheets` collects those that are met on the way."""
    own_settings = settings_file(folder)
    seen = {folder}
    waiting = _entries(folder)[::-1] if is_folder(folder) else []
    while waiting:
        path = waiting.pop()
        name = path.name.lower()
        if name.startswith(".") or name.endswith(_SAVED) or path == own_settings:
            continue
        if not (is_folder(path) or name.endswith(_ENDINGS)):
            if name.endswith(_SPREADSHEETS) and spreadsheets is not None:
                spreadsheets += [path] * (not name.startswith("~$"))  # Excel's lock on an open file
            elif _NEAR_MISS.search(name):
                hint = f"To have it read, end its name with {listed(_ENDINGS, 'or')}."
                found.append(warning("This file is not read.", hint, Place(Source(path))))
        elif problem := escaping_link(path, root):
            found.append(problem)
        elif not is_folder(path):
            yield path
        elif real(path) not in seen:
            seen.add(real(path))
            waiting += _entries(path)[::-1]


def _home(start: Path) -> Path | None:
    homes = (each / ENVIRONMENTS for each in (start, *start.parents))
    return next(filter(is_folder, homes), None)


def _tree(folder: Path) -> Iterator[Path]:
    """Environments, and the files and folders that are in none."""
    for path in _entries(folder):
        if path.name[0] != ".":
            yield path
            if is_folder(path) and not path.is_symlink() and not settings_file(path):
                yield from _tree(path)


def environments_near(start: Path) -> list[Path]:
    """The folders with a settings file under the nearest `environments/`, at any depth."""
    home = _home(start)
    return list(filter(settings_file, _tree(home))) if home else []


def unread_folders(start: Path, layers: Collection[Path]) -> list[Path]:
    """Those under the nearest `environments/` whose YAML or JSON files are in no layer."""
    home = _home(start)
    files = (x for x in _tree(home) if is_declaration_file(x, real(home))) if home else ()
    return sorted({x.parent for x in files if not any(is_within(real(x), y) for y in layers)})


def name_of(folder: Path) -> str:
    """As a command takes it: `prod`, or `eu/prod` for one that is grouped."""
    home = _home(folder.parent)
    is_grouped = home and folder.is_relative_to(home) and _home(Path.cwd()) == home
    return folder.relative_to(home).as_posix() if home and is_grouped else folder.name


def enclosing_environment() -> Path | None:
    here = Path.cwd()
    if settings_file(here):
        return here
    typed = Path(os.environ.get("PWD", here))  # the shell may have come through a link
    for start in (typed, here) if typed.is_absolute() and real(typed) == here else (here,):
        for inner, folder in pairwise((start, *start.parents)):
            is_top = os.path.lexists(inner / ".git") or is_folder(inner / ENVIRONMENTS)
            if is_top or is_folder(folder / ENVIRONMENTS) or not os.access(folder, os.R_OK):
                break
            if settings_file(folder):
                return folder
    return None


def folder_of(name: str) -> Path:
    """`name` is an environment under the nearest `environments/`, or a folder's path."""
    known = {name_of(folder): folder for folder in environments_near(Path.cwd())}
    if name in known:
        if settings_file(Path(name)) and real(Path(name)) != real(known[name]):
            raise refusal(
                f"{quoted(name)} names two environments from this folder.",
                f"Give a path: ./{name} or {shown_path(known[name])}.",
            )
        return known[name]
    path = Path(name)
    if path.name.lower() == SETTINGS_FILE:
        path = path.parent
    if settings_file(path):
        return real(path)
    if is_folder(path):
        hint = "Name an environment that extends it, or run `zconf init` to start one."
        raise refusal(f"{quoted(name)} has no {SETTINGS_FILE}, so it is not an environment.", hint)
    hint = suggestion(name, known) if known else "Run `zconf init` to start a repository here."
    raise refusal(f"There is no environment named {quoted(name)}.", hint)
