"""Training a project's model, in the background or from files, and saving it."""
