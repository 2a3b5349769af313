"""Events, and the mail and callouts that follow from them."""
