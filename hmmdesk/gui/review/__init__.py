"""The history, and agreement between annotators."""
