"""What the lower layers tell whoever is watching a run."""


class Listener:
    """Hears nothing by default; the command line prints."""

    def log(self, message: str) -> None:
        """Detail for `-v`."""

    def notice(self, message: str) -> None:
        """Something that the user should see now, such as a long wait."""

    def progress(self, activity: str, done: int, total: int) -> None:
        """`done` of `total` objects have been sent."""
