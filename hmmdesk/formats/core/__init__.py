"""What all formats share: documents, encodings, and the means to read and to write."""
