"""The product catalog: products, their rate plans, and the plans' charges."""
