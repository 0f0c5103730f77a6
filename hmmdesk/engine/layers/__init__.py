"""The learners for the layers after the tag: features, lemmas and glosses."""

from hmmdesk.engine.layers.bundles import bundle_key
from hmmdesk.engine.layers.evidence import EndingCount, RewriteCount, ValueEvidence, ValueUses
from hmmdesk.engine.layers.glosser import Glosser
from hmmdesk.engine.layers.layer_values import EarlierLayers, LayerValues
from hmmdesk.engine.layers.learner import Learner
from hmmdesk.engine.layers.lemmatizer import Lemmatizer
from hmmdesk.engine.layers.morphologizer import Morphologizer
from hmmdesk.engine.model.learner_state import LearnerState

__all__ = [
    "EarlierLayers",
    "EndingCount",
    "Glosser",
    "LayerValues",
    "Learner",
    "LearnerState",
    "Lemmatizer",
    "Morphologizer",
    "RewriteCount",
    "ValueEvidence",
    "ValueUses",
    "bundle_key",
]
