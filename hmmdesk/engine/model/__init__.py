"""What a tagger has learnt, apart from any text, and its file."""
