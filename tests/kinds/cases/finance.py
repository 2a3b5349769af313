from tests.kinds.cases import Case

CASES = {
    "chartOfAccounts": Case({"name": "Fees", "type": "OtherRevenue", "notes": "a"}, {"notes": "b"}),
    "accountingRules": Case({"differentCurrencies": True}, {"allowBlankAccountingCodes": False}),
}
