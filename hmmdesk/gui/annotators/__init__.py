"""Two annotators: merging, comparing, and working blind."""
