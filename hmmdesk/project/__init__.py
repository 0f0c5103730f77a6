"""The project file: documents, tags, tagset, edits and their history."""
