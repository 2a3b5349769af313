"""Which environment a command means."""

import os
from pathlib import Path

from zconf._config import discovery
from zconf._config.environment import entries_under, layers_of, peek
from zconf._core.diagnostics import refusal
from zconf._core.text import listed, quoted


def all_environments() -> list[Path]:
    """Those near the current folder, without the layers that only others extend."""
    folders = discovery.environments_near(Path.cwd())
    if (enclosing := discovery.enclosing_environment()) and enclosing not in folders:
        return [enclosing]
    if not folders:
        raise refusal(
            "There is no environments/ folder with an environment in it, here or above.",
            "Run `zconf init` to start one, or give an environment's path.",
        )
    settings = {folder: found for folder in folders if (found := peek(folder))}
    extended = {
        Path(os.path.normpath(folder / entry.node))
        for folder, own in settings.items()
        for entry in entries_under(own, "extends")
    }
    layers = {folder for folder, own in settings.items() if not own.child("tenant")} & extended
    return [folder for folder in folders if folder not in layers] or folders


def choose_environment(name: str | None) -> Path:
    source = "ZCONF_ENV" if name is None else "The environment's name"
    name = os.environ.get("ZCONF_ENV") if name is None else name
    if name is None:
        return discovery.enclosing_environment() or _unless_elsewhere(_default_environment())
    if not name.strip():
        hint = "Is a variable unset? Name an environment, or leave this out to take the default."
        raise refusal(f"{source} is empty.", hint)
    return discovery.folder_of(name)


def _unless_elsewhere(default: Path) -> Path:
    """From among other files under `environments/`, such as in `eu/`, the default is a trap."""
    here = Path.cwd()
    homes = [each for each in default.parents if each.name == discovery.ENVIRONMENTS]
    is_aside = homes and homes[0] in here.parents and not default.is_relative_to(here)
    if is_aside and not any(map(here.is_relative_to, layers_of(default))):
        raise refusal(
            f"This folder is no part of {quoted(discovery.name_of(default))}, the default.",
            "Name the environment that you mean.",
        )
    return default


def _default_environment() -> Path:
    folders = all_environments()
    if len(folders) == 1:
        return folders[0]
    defaults = [folder for folder in folders if _is_default(folder)]
    if len(defaults) == 1:
        return defaults[0]
    names = listed(map(discovery.name_of, defaults or folders), "or")
    cause = "Several environments say" if defaults else "No environment says"
    raise refusal(f"{cause} default: true.", f"Name one ({names}), or set ZCONF_ENV.")


def _is_default(folder: Path) -> bool:
    settings = peek(folder)
    flag = settings and settings.child("default")
    return bool(flag and str(flag.node).lower() in ("true", "yes", "on"))
