"""Hidden Markov models and the tagger, on NumPy and the standard library alone.

docs/api.md describes this interface, and docs/model.md the model.
"""

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.model import Model
from hmmdesk.engine.polling import Poll
from hmmdesk.engine.settings import Settings
from hmmdesk.engine.spelling import normalise
from hmmdesk.engine.tagger import Tagger
from hmmdesk.engine.text import MAX_TAGS, Labels, Text
from hmmdesk.engine.training import train

__all__ = [
    "MAX_TAGS",
    "Labels",
    "Model",
    "ModelError",
    "Poll",
    "Settings",
    "Tagger",
    "Text",
    "normalise",
    "train",
]
