"""What speaks for a tag: the word, its spelling, its neighbours and its wider context."""
