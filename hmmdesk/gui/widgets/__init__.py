"""Parts that any feature may use. None of them knows of an open project."""
