"""What the Help menu opens: the keys, the manual, and About."""
