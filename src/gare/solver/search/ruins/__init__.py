"""The ruins: one module each."""
