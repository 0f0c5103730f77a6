"""Editing, importing and exporting a tagset."""
