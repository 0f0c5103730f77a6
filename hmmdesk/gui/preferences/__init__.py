"""The preferences, zooming, and what is shown."""
