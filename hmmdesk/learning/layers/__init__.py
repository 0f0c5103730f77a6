"""Several layers of files: learning them in order, saving, tagging and evaluating."""
