"""The file that `--html` names: it holds this run's page, or nothing."""

from pathlib import Path

from zconf._core.diagnostics import Diagnostic, refusal, warning
from zconf._views.view import View


class PageFile:
    def __init__(self, name: str) -> None:
        """Emptied at once, so that a bad path stops the run before it writes to a tenant."""
        self._path = Path(name)
        if self._path.suffix.lower() not in (".html", ".htm"):
            raise refusal(f"--html would overwrite {name}.", "End the file's name with .html.")
        self._path.write_bytes(b"")
        self._shown: list[Diagnostic] = []

    def write(self, view: View) -> Diagnostic | None:
        from zconf._views.html.page import html_text

        page = html_text(view, self._shown)
        self._shown += view.diagnostics
        try:
            self._path.write_text(page, encoding="utf-8")
        except OSError as problem:  # the result is out already, and must not be called a failure
            return warning(f"Cannot write {self._path}: {problem.strerror}.", "Do not rely on it.")
        return None
