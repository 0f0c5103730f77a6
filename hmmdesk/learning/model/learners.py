"""Which of the engine's learners suggests each kind of layer that holds no tags."""

from collections.abc import Mapping
from functools import lru_cache

from hmmdesk.engine import Text
from hmmdesk.engine.layers import (
    EarlierLayers,
    Glosser,
    LayerValues,
    Learner,
    LearnerState,
    Lemmatizer,
    Morphologizer,
)
from hmmdesk.engine.layers.mixture import Mixture
from hmmdesk.engine.model.bundle_file import ModelBundle
from hmmdesk.formats import LayerKind
from hmmdesk.progress import Progress, stage

LEARNERS: dict[LayerKind, type[Learner]] = {
    LayerKind.FEATURES: Morphologizer,
    LayerKind.LEMMA: Lemmatizer,
    LayerKind.GLOSS: Glosser,
}


def load_learner(kind: LayerKind, state: LearnerState) -> Learner:
    """To be moved to a text by `for_text`. Raises `ModelError` if the `state` is damaged."""
    return Mixture.load_either(LEARNERS[kind], state, Text.encode(["a"], [1]))


def train_learner(
    kind: LayerKind,
    text: Text,
    earlier: EarlierLayers,
    values: LayerValues,
    start_model: bytes | None,
    former_names: Mapping[str, str],
    progress: Progress,
) -> Learner:
    """`former_names` are those of the first layer's tags, by which a starting model knows them."""
    if not start_model:
        return LEARNERS[kind].train(text, earlier, values, poll=progress)
    start = Mixture.starting(_unpack(kind, start_model), former_names)
    start = start.for_text(text, poll=stage(progress, 0, 0.1))
    return start.trained(earlier, values, poll=stage(progress, 0.1, 1))


@lru_cache(maxsize=len(LEARNERS))
def _unpack(kind: LayerKind, model: bytes) -> Learner:
    return load_learner(kind, ModelBundle.from_bytes(model, least_taggers=0).states[0])
