"""Who decided what, and how far they agree."""
