"""Formats with a word a row, and what reading any table takes."""
