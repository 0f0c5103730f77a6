"""What formats share to write text edits into a source."""
