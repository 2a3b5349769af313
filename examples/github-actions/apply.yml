# A merge only saves a plan. Somebody approves it by running this workflow with that run's id.
name: Apply
on:
  push:
    branches: [main]
    paths: ["environments/**"]
  workflow_dispatch:
    inputs:
      run:
        description: The id of the run whose plan you have read
        required: true

permissions:
  contents: read

jobs:
  plan:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install -r .github/zconf-requirements.txt
      - run: zconf plan production --out next.plan.json --html plan.html --format markdown >> "$GITHUB_STEP_SUMMARY"
        env:
          ZUORA_CLIENT_ID: ${{ secrets.ZUORA_CLIENT_ID }}
          ZUORA_CLIENT_SECRET: ${{ secrets.ZUORA_CLIENT_SECRET }}
      - uses: actions/upload-artifact@v4
        with: {name: plan, path: next.plan.json, overwrite: true}
      - uses: actions/upload-artifact@v4
        with: {name: plan-page, path: plan.html, overwrite: true}
      - run: printf '\nTo approve, run the workflow Apply with the id %s.\n' "$GITHUB_RUN_ID" >> "$GITHUB_STEP_SUMMARY"

  apply:
    if: github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    environment: production
    permissions:
      contents: read
      actions: read
    concurrency:
      group: zconf-production  # one for each tenant
      cancel-in-progress: false
    steps:
      - uses: actions/checkout@v4
        with: {ref: main}
      # Not a plan that a later merge has overtaken, nor a file that a pull request uploaded.
      - id: latest
        run: |
          latest=$(gh run list --workflow apply.yml --event push --branch main --limit 1 \
            --json databaseId --jq '.[].databaseId')
          if [ -z "$latest" ] || [ "$RUN" != "$latest" ]; then
            echo "Only the latest merge's plan can be applied. Its run is ${latest:-missing}." >&2
            exit 1
          fi
        env:
          GH_TOKEN: ${{ github.token }}
          RUN: ${{ inputs.run }}
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install -r .github/zconf-requirements.txt
      - uses: actions/download-artifact@v4
        with:
          name: plan
          run-id: ${{ inputs.run }}
          github-token: ${{ github.token }}
      - run: zconf apply production --plan next.plan.json --html report.html --format json > report.json
        env:
          ZUORA_CLIENT_ID: ${{ secrets.ZUORA_WRITE_CLIENT_ID }}
          ZUORA_CLIENT_SECRET: ${{ secrets.ZUORA_WRITE_CLIENT_SECRET }}
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: report-${{ github.run_attempt }}
          path: |
            report.*
            environments/production/.zconf/backups/
          include-hidden-files: true
