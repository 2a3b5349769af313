unitsOfMeasure:
  - {name: Gigabyte, displayAs: GB}

products:
  # A price rise. All else about this charge comes from the base layer.
  - name: Storage
    productRatePlans:
      - name: Monthly
        productRatePlanCharges:
          - name: Fee
            pricing: [{currency: EUR, price: 13.50}]

  - name: Backup
    effectiveStartDate: 2027-03-01
    effectiveEndDate: 2099-12-31
    productRatePlans:
      - name: Pay as you go
        productRatePlanCharges:
          - name: Stored data
            type: Usage
            model: Tiered
            uom: Gigabyte
            pricing:
              - currency: EUR
                tiers: [{endingUnit: 500, price: 0.04}, {price: 0.025}]
              - currency: USD
                tiers: [{endingUnit: 500, price: 0.05}, {price: 0.03}]
          - name: Bundle discount
            type: Recurring
            model: DiscountPercentage
            upToPeriods: 3
            productDiscountApplyDetails: [Storage/Monthly/Fee]
            pricing:
              - {currency: EUR, discountPercentage: 20}
              - {currency: USD, discountPercentage: 20}
