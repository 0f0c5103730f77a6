"""The one error that the engine raises for a person to read."""


class ModelError(ValueError):
    """A model cannot be read or learnt. The message is fit to show as it is."""
