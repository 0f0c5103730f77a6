"""Making and opening projects."""
