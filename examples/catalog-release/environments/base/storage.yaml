products:
  - name: Storage
    effectiveStartDate: 2027-01-01
    effectiveEndDate: 2099-12-31
    productRatePlans:
      - name: Monthly
        productRatePlanCharges:
          - name: Fee
            type: Recurring
            model: FlatFee
            billingPeriod: Month
            pricing: [{currency: EUR, price: 12.50}, {currency: USD, price: 14}]
