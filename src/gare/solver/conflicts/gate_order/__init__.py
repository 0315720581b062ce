"""Rule 4.3.11 by the order of the gates. Links and lanes are known only in this package."""
