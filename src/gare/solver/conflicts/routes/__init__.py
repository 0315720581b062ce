"""Rule O1, for a site with route tables. Its track groups that have none keep the order of their gates."""
