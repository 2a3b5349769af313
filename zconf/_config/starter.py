"""A new repository, which plans at once."""

from importlib.resources import files
from pathlib import Path

from zconf._config import schemas
from zconf._config.discovery import ENVIRONMENTS, is_folder
from zconf._core.diagnostics import refusal, shown_path

_IGNORED = (".zconf/", "*.plan.json")  # local tenants and saved plans


def starter_files(folder: Path) -> dict[Path, bytes]:
    environments = folder / ENVIRONMENTS
    contents = {
        environments / layer.name / file.name: file.read_bytes()
        for layer in files("zconf._config").joinpath("starter_files").iterdir()
        for file in layer.iterdir()
    }
    if is_folder(environments) and any(environments.iterdir()):
        raise refusal(
            f"{shown_path(environments)} already exists, and init overwrites nothing.",
            "Run it in another folder. To add an environment, copy one that you have.",
        )
    ignore = folder / ".gitignore"
    before = ignore.read_bytes() if ignore.is_file() else b""
    if new := [line.encode() for line in _IGNORED if line.encode() not in before.split()]:
        contents[ignore] = b"\n".join([*([before.rstrip(b"\n")] if before else []), *new, b""])
    return dict(sorted((contents | schemas.files_in(environments / schemas.FOLDER)).items()))
