"""Two annotators: comparing copies of a project, merging them, and settling what differs."""
