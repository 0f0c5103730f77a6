"""Writing text edits into tables."""
