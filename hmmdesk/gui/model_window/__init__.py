"""The window that holds the large views of the model."""
