"""Updating documents from their files, and exporting back to those."""
