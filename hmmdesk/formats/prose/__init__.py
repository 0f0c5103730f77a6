"""Running text, with or without a tag on each word."""
