"""Fetching and hiding the sentences' context, and going to a reference."""
