"""Documents as they are declared: Zuora's request fields, with portable references."""
