"""Two annotators: merging, and working blind."""
