# yaml-language-server: $schema=../.schemas/environment.json
tenant:
  url: https://rest.zuora.com  # your data centre's host
  clientIdEnv: ZUORA_PRODUCTION_CLIENT_ID
  clientSecretEnv: ZUORA_PRODUCTION_CLIENT_SECRET
  # Run `zconf doctor production`, then pin the tenant that it names:
  # tenantId: "12345"
extends: [../base]
vars:
  year: 2027
