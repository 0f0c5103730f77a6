"""From a project's state to a model, and from the model to suggestions."""
