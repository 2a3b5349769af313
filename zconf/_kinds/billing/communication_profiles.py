import re
from collections.abc import Sequence

from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.fields import Flag, Model, Name, Text
from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.shapes.collection import Collection


class CommunicationProfile(Model):
    """The locale in which customers are addressed."""

    name: Name
    number: Name | None = None
    description: Text | None = None
    locale: Name | None = None
    muted: Flag | None = None


def _tidy(profile: Value) -> Value:
    """Zuora takes `en_US` and answers `en_us`."""
    if parts := re.fullmatch("([a-z]{2,3})_([a-z]{2})", str(profile.get("locale"))):
        return profile | {"locale": f"{parts[1]}_{parts[2].upper()}"}
    return profile


class Profiles(Collection):
    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = super().preview(changes, scene)
        for change in changes:
            if change.is_write and any(x.path == ("muted",) and x.live for x in change.diff):
                name, what = change.declaration.name, "all its active notifications"
                previews[name] = previews[name]._replace(contacts=what)
        return previews


KIND = Profiles(
    key="communicationProfiles",
    noun="communication profile",
    path="/communication-profiles",
    model=CommunicationProfile,
    can_rename=True,
    caseless=("locale",),
    clearable=("description",),
    local=("number",),
    tidy=_tidy,
)
