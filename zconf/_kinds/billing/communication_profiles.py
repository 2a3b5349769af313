import re

from zconf._kinds.contract.fields import Flag, Model, Name, Text
from zconf._kinds.contract.objects import Value
from zconf._kinds.shapes.collection import Collection


class CommunicationProfile(Model):
    """The locale in which customers are addressed. Its notifications are not managed."""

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


KIND = Collection(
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
