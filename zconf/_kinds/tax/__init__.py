"""Tax engines, and the companies, codes and rates that belong to them."""
