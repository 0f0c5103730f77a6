"""Updating a document from its file: a three-way merge of the source, the file and the work."""
