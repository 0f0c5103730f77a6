"""The concordance: a form, and keyword-in-context lines that can be decided together."""
