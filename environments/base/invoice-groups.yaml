# yaml-language-server: $schema=../.schemas/declarations.json
# Large customers want one invoice for each of their cost centres.
invoiceGroups:
  - name: By cost centre
    meta:
      subscriptionGroup:
        - {objectType: Subscription, field: CostCenter__c}
