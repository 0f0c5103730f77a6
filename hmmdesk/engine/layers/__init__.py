"""The learners for the layers after the tag: features, lemmas and glosses."""

from hmmdesk.engine.layers.bundles import bundle_key
from hmmdesk.engine.layers.glosser import Glosser
from hmmdesk.engine.layers.learner import Learner
from hmmdesk.engine.layers.lemmatizer import Lemmatizer
from hmmdesk.engine.layers.morphologizer import Morphologizer
from hmmdesk.engine.layers.state import State
from hmmdesk.engine.layers.values import Given, Values

__all__ = [
    "Given",
    "Glosser",
    "Learner",
    "Lemmatizer",
    "Morphologizer",
    "State",
    "Values",
    "bundle_key",
]
