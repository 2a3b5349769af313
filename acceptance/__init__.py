"""A first run on a real sandbox: a few real writes, and how the tenant answered them."""
