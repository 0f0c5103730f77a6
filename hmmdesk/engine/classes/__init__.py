"""Discovering classes of words in a text that has no tags."""
