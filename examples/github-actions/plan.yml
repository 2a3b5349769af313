name: Plan
on:
  pull_request:
    paths: ["environments/**"]

permissions:
  contents: read
  pull-requests: write

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install "$ZCONF_SOURCE"
        env:
          ZCONF_SOURCE: ${{ vars.ZCONF_SOURCE }}
      - run: zconf validate
      - id: plan
        if: github.event.pull_request.head.repo.full_name == github.repository
        run: zconf plan production --format markdown > plan.md
        env:
          ZUORA_CLIENT_ID: ${{ secrets.ZUORA_CLIENT_ID }}
          ZUORA_CLIENT_SECRET: ${{ secrets.ZUORA_CLIENT_SECRET }}
      # A plan that failed is worth a comment too.
      - if: ${{ !cancelled() && steps.plan.outcome != 'skipped' }}
        run: gh pr comment "$NUMBER" --body-file plan.md --edit-last --create-if-none
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.number }}
