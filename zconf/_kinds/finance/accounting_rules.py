from zconf._kinds.shapes.page import Page, switches, untyped

KIND = Page(
    key="accountingRules",
    path="/accounting-rules",
    known={
        **switches("""
            allowBlankAccountingCodes allowCreationInClosedPeriod
            allowRevenueScheduleNegativeAmounts allowUsageInClosedPeriod
            createJournalEntriesForPendingPayments differentCurrencies
            useOriginalExchangeRateForCredits
        """),
        **untyped("cashBasedAccountingStartDate"),
    },
)
