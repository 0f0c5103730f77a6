"""Changing how the text is divided and spelt."""
