from zconf._kinds.shapes.page import Page, switches, warns_of_switching_off

KIND = Page(
    key="auditTrailSettings",
    path="/audit-trail-settings",
    known=switches("""
        account advancedSMTPServerSetting calloutOption calloutTemplate campaignDefinition
        communicationProfile contact customEvent customFieldDefinition customScheduledEvent
        emailTemplate hpmCaptchaCredential notificationDefinition oauth2Provider orderLineItem
        payment paymentGateway paymentMethod paymentSchedule productCatalog refund
    """),
    is_whole=True,
    rules=warns_of_switching_off("Zuora then keeps no record of who changes these objects"),
)
