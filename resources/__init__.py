"""Icons, tagsets and the sample text, read through importlib.resources."""
