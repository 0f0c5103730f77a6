"""Writing split, merged and respelt words, and split and joined sentences, into a source."""
