chartOfAccounts:
  - {type: SalesRevenue, name: Polish revenue, glaccountNumber: 4100}
glSegments:
  - {segmentName: Region, systemId: region, object: Subscription, field: Region__c}
agingBuckets:
  buckets:
    - {name: Current, toDaysPastDue: 0}
    - {name: Late, fromDaysPastDue: 1, toDaysPastDue: 60}
    - {name: Very late, fromDaysPastDue: 61}
accountingRules: {differentCurrencies: true}
fxCurrencies: {homeCurrencyCode: USD, rateOffset: 1}   # the home currency is only asserted
revenueRecognitionCodeStatus: {enabled: true}
revenueRecognitionModels: {monthlyRecognitionOverTime: true}
defaultAccountingCodes: {recognizedRevenueAccountingCode: Polish revenue}
financeStandaloneOrders: {recognizedRevenueAccountingCode: Polish revenue}
