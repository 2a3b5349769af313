taxCompanies:
  - {taxEngine: Zuora Tax, companyCode: PL, country: Poland, city: Warsaw}
taxCodes:
  - {name: VAT PL, taxEngine: Zuora Tax}
taxRatePeriods:
  - taxCode: VAT PL
    startDate: 2027-01-01
    taxRates:
      - {country: Poland, taxRate1: 0.23, taxRateType1: Percentage, taxName1: VAT}
taxDateOptions:
  - {countryCode: FR, taxDateOption: ServicePeriodEndDate}
