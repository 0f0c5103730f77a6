"""Finding the stored values that the rest of a project contradicts."""
