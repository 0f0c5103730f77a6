"""Documents and results on their way out of a project."""
