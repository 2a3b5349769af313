name: Plan
on:
  pull_request:
    paths: ["environments/**"]

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: zconf-plan-${{ github.event.number }}
  cancel-in-progress: true

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install -r .github/zconf-requirements.txt
      - run: zconf validate
      # A fork gets no secrets.
      - id: plan
        if: github.event.pull_request.head.repo.full_name == github.repository
        run: zconf plan production --html plan.html --format markdown > plan.md
        env:
          ZUORA_CLIENT_ID: ${{ secrets.ZUORA_CLIENT_ID }}
          ZUORA_CLIENT_SECRET: ${{ secrets.ZUORA_CLIENT_SECRET }}
      - if: ${{ !cancelled() && steps.plan.outcome != 'skipped' }}
        uses: actions/upload-artifact@v4
        with: {name: plan-page, path: plan.html, overwrite: true}
      # A plan that failed is worth a comment too.
      - id: comment
        if: ${{ !cancelled() && steps.plan.outcome != 'skipped' }}
        # Every workflow comments as the same user, so a marker tells which comment is this one's.
        run: |
          { echo "$MARKER"; echo; cat plan.md; } > comment.md
          issues="repos/$GITHUB_REPOSITORY/issues"
          ours=$(gh api "$issues/$NUMBER/comments" --paginate --jq '.[]
            | select(.user.login == "github-actions[bot]" and (.body | startswith(env.MARKER)))
            | .id')
          if [ -n "$ours" ]; then
            gh api -X PATCH "$issues/comments/$(echo "$ours" | tail -n 1)" -F body=@comment.md --silent
          else
            gh api -X POST "$issues/$NUMBER/comments" -F body=@comment.md --silent
          fi
        env:
          MARKER: "<!-- zconf plan production -->"
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.number }}
