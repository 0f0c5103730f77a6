"""Bringing text into the open project."""
