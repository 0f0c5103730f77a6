"""Searching with the model's suggestions in view."""
