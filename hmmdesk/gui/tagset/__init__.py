"""The tagset editor."""
