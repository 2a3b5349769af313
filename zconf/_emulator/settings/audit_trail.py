"""Which objects have their changes audited."""

from .page import Page, switches

_AUDITED = "account contact customFieldDefinition paymentGateway paymentMethod productCatalog"
_NOT_AUDITED = (
    "advancedSMTPServerSetting calloutOption calloutTemplate campaignDefinition"
    " communicationProfile customEvent customScheduledEvent emailTemplate hpmCaptchaCredential"
    " notificationDefinition oauth2Provider orderLineItem payment paymentSchedule refund"
)

SETTING = Page(
    key="AuditTrailSettings",
    path="/audit-trail-settings",
    description="Objects whose changes are audited",
    fields=switches(True, *_AUDITED.split()) | switches(False, *_NOT_AUDITED.split()),
)
