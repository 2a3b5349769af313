# yaml-language-server: $schema=../.schemas/environment.json
tenant:
  url: https://rest.zuora.com  # your data centre's host
  clientIdEnv: ZUORA_CLIENT_ID  # names of environment variables, never the values
  clientSecretEnv: ZUORA_CLIENT_SECRET
  # Run `zconf doctor production`, then pin the tenant that it names:
  # tenantId: "12345"
extends: [../base]
