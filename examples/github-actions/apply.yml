name: Apply
on:
  push:
    branches: [main]
    paths: ["environments/**"]

permissions:
  contents: read

# One group for each tenant.
concurrency:
  group: zconf-production
  cancel-in-progress: false

env:
  ZCONF_SOURCE: ${{ vars.ZCONF_SOURCE }}

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install "$ZCONF_SOURCE"
      - run: zconf plan production --out next.plan.json --format markdown >> "$GITHUB_STEP_SUMMARY"
        env:
          ZUORA_CLIENT_ID: ${{ secrets.ZUORA_CLIENT_ID }}
          ZUORA_CLIENT_SECRET: ${{ secrets.ZUORA_CLIENT_SECRET }}
      - uses: actions/upload-artifact@v4
        with: {name: plan, path: next.plan.json}

  apply:
    needs: plan
    runs-on: ubuntu-latest
    environment: production  # its required reviewers are the approval
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install "$ZCONF_SOURCE"
      - uses: actions/download-artifact@v4
        with: {name: plan}
      - run: zconf apply production --plan next.plan.json --format json > report.json
        env:
          ZUORA_CLIENT_ID: ${{ secrets.ZUORA_CLIENT_ID }}
          ZUORA_CLIENT_SECRET: ${{ secrets.ZUORA_CLIENT_SECRET }}
      - if: always()
        uses: actions/upload-artifact@v4
        with: {name: "report-${{ github.run_attempt }}", path: report.json}
