"""Renaming, removing and tokenising again a whole document."""
