customFields:
  - {object: Subscription, name: Region__c, type: string, label: Region, enum: [North, South]}
customObjects:
  - object: meter
    label: Meter
    properties:
      Serial__c: {type: string, label: Serial number, maxLength: 20}
    filterable: [Serial__c]
auditTrailSettings: {refund: true}
entityProfileInfo: {bannerLabel: Development}   # never promoted
