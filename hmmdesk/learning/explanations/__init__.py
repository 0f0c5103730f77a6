"""Why this tag: the reasons, earlier decisions, the trellis and the tables."""
