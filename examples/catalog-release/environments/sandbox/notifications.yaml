eventTriggers:
  - name: BackupAdded
    displayName: Backup added
    baseObject: RatePlan
    condition: changeType == 'INSERT' && RatePlan.Name == 'Pay as you go'
    active: true

emailTemplates:
  - name: Welcome to Backup
    eventTypeName: BackupAdded
    emailSubject: Your backups have started
    emailBody: Dear {{Account.Name}}, your first backup runs tonight.
    fromEmailType: TenantEmail
    toEmailType: BillToContact
    bccEmailAddress: testers@example.com

notificationDefinitions:
  - name: Welcome to Backup
    eventTypeName: BackupAdded
    emailTemplate: Welcome to Backup
    active: true
    emailActive: true
