"""HTTP to a Zuora tenant: OAuth, retries, error shapes and paging."""
