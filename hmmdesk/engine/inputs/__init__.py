"""Words and tags as the engine takes them, and what it works out before it looks at a tag."""
