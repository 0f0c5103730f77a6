"""Measuring the model, and how far the work has come."""
