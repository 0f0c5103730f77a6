"""Views into the model, and of how far the work has come."""
