accountingPeriods:
  - {name: January 2027, startDate: 2027-01-01, endDate: 2027-01-31, fiscalYear: 2027}
discountSettings:
  - {name: Partner, priority: 1}
financeSegmentationRules:
  - {name: By region, active: true, defaultSegments: [{segmentName: Region}]}
revenueEventTypes:
  - {systemId: Audit, label: Audit}
revenueRecognitionCodes:
  - {code: SAAS}
revenueRecognitionRules:
  - {name: Monthly, recognitionModel: Monthly}
