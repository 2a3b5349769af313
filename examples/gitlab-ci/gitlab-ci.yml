default:
  image: python:3.12
  before_script:
    - pip install "${ZCONF_SOURCE:?is empty. Add it as a CI/CD variable that is not protected.}"

stages: [plan, apply]

.on-merge:
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH

comment:
  stage: plan
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - zconf validate
    # GitLab protects a new variable by default, which keeps it from merge requests.
    - |
      for name in ZUORA_CLIENT_ID ZUORA_CLIENT_SECRET COMMENT_TOKEN; do
        if [ -z "$(printenv "$name")" ]; then
          echo "$name is empty. Add it as a CI/CD variable that is not protected." >&2
          exit 1
        fi
      done
    - zconf plan production --html plan.html --format markdown > plan.md
  artifacts:
    when: always
    paths: [plan.html]
  # It runs after a failed plan too, which is worth a comment.
  after_script:
    - >
      test ! -s plan.md || curl --silent --show-error --fail --output /dev/null
      --header "PRIVATE-TOKEN: $COMMENT_TOKEN" --data-urlencode body@plan.md
      "$CI_API_V4_URL/projects/$CI_PROJECT_ID/merge_requests/$CI_MERGE_REQUEST_IID/notes"

plan:
  extends: .on-merge
  stage: plan
  script:
    - zconf plan production --out next.plan.json --html plan.html
  artifacts:
    paths: [next.plan.json, plan.html]

apply:
  extends: .on-merge
  stage: apply
  needs: [plan]
  when: manual  # the approval
  allow_failure: false
  environment: production
  resource_group: zconf-production  # one for each tenant
  script:
    - zconf apply production --plan next.plan.json --html report.html --format json > report.json
  artifacts:
    when: always
    paths: [report.json, report.html, environments/production/.zconf/backups/]

drift:
  stage: plan
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - zconf plan production --detailed-exitcode
