"""The manual, read through importlib.resources."""
