"""Settings of the Zuora platform: extensions and administration."""
