"""Which of the engine's learners suggests each kind of layer that holds no tags."""

from hmmdesk.engine.layers import Glosser, Learner, Lemmatizer, Morphologizer
from hmmdesk.formats import LayerKind

LEARNERS: dict[LayerKind, type[Learner]] = {
    LayerKind.FEATURES: Morphologizer,
    LayerKind.LEMMA: Lemmatizer,
    LayerKind.GLOSS: Glosser,
}
