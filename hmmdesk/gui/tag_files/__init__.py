"""Tagging files that are not in the project."""
