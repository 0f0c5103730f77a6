"""Actions, the changes that they are made of, and their record for undo and redo."""
