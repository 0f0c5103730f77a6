"""FLEx."""
