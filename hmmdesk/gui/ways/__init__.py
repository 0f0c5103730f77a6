"""Choosing a way through the text."""
