"""The commands of the correction loop: moving, tagging, undo, and the table."""
