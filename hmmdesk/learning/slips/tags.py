"""Slips in a tag layer: tags that held-out predictions or an identical context contradict."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine import Labels, Text
from hmmdesk.engine.inputs.repeats import first_places
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints
from hmmdesk.engine.tagger.held_out import HeldOut, held_out_posteriors
from hmmdesk.formats import LayerKind
from hmmdesk.learning.model.inputs import engine_settings
from hmmdesk.learning.model.snapshot import labels_of
from hmmdesk.learning.slips.contexts import Contexts, occurrences
from hmmdesk.learning.slips.suspects import Ground, Suspects
from hmmdesk.progress import Progress, stage
from hmmdesk.project.state.layers import LayerState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG

# Scores are log odds that a tag is wrong. The weights were fitted to planted slips for checked
# tags, and to another tagger's mistakes for unchecked ones.
_CHECKED = -2.4
_CHECKED_MARGIN = 0.4
_UNCHECKED_MARGIN = 0.7
_RIVAL_CHANCE = 0.9
_SAME_CONTEXT = 0.7
_SAME_NEIGHBOUR = 0.4
_UNATTESTED = -1.1
_AGREEMENT = 0.4
_MOST_AGREEMENT = 4
"""Layers are often wrong together, so another one has only so much say."""


def suspect_tags(
    state: ProjectState,
    text: Text,
    contexts: Contexts,
    judged: Bools,
    own: Bools,
    progress: Progress,
) -> Suspects:
    """Only the words that are their `own` originals are learnt from and judged."""
    labels, settings = labels_of(state), engine_settings(state.settings)
    labels = replace(labels, tags=np.where(own, labels.tags, -1), checked=labels.checked & own)
    held_out = held_out_posteriors(text, labels, judged & own, settings, stage(progress, 0, 0.96))
    scores = _scores(labels, contexts, held_out, stage(progress, 0.96, 1))
    words, rivals = held_out.words, np.array(list(state.tagset.by_id), np.int32)[held_out.rivals]
    for layer in evidence_layers(state):
        scores += _AGREEMENT * _agreement(state, layer, words, rivals)
    chances = np.stack([held_out.for_rival, held_out.for_stored], axis=1)
    return replace(Suspects.of(words, rivals, scores, Ground.MODEL), chances=chances)


def evidence_layers(state: ProjectState) -> list[LayerState]:
    """The earlier tag layers, and the given columns.

    A later tag layer has no say here: two that are wrong together would shield each other.
    """
    earlier = state.layers[: state.layers.index(state.layer)]
    return [
        layer
        for layer in state.layers
        if layer is not state.layer
        and (
            layer in earlier
            if layer.is_corrected and layer.kind is LayerKind.TAG
            else layer.entry.given
        )
    ]


def _agreement(state: ProjectState, other: LayerState, words: Ints, rivals: Ints) -> Floats:
    """The log odds that the word's value in the `other` layer gives the rival."""
    size, stored = state.tagset.next_id, state.tags[words]
    both = (state.tags != NO_TAG) & (other.tags != NO_TAG)
    pairs = other.tags[both].astype(np.int64) * size + state.tags[both]
    theirs, tags = other.tags[words].astype(np.int64), np.stack([rivals, stored])
    itself = np.array([[0], [1]]) * both[words]
    together = occurrences(pairs, theirs * size + tags) - itself
    uses = np.bincount(state.tags[both], minlength=size)[tags] - itself
    for_rival, for_stored = np.log((together + (uses + 1) / (both.sum() + 1)) / (uses + 1))
    return np.asarray(np.clip(for_rival - for_stored, -_MOST_AGREEMENT, _MOST_AGREEMENT))


def originals_of(state: ProjectState, text: Text, judged: Bools) -> Ints:
    """(words,): the word that is judged for each. Mostly that is the word itself.

    A value that is the same in every copy of a sentence counts once, or it would back itself.
    """
    firsts = first_places(text)
    disputed = np.zeros_like(judged)
    for values in (*(layer.tags for layer in state.corrected), state.checked, judged):
        disputed[firsts[values != values[firsts]]] = True
    return np.where(disputed[firsts], np.arange(len(firsts)), firsts)


def _scores(labels: Labels, contexts: Contexts, held_out: HeldOut, progress: Progress) -> Floats:
    """Only checked tags bear witness here: a tagger repeats its mistakes in the same context."""
    words, among = held_out.words, np.flatnonzero(labels.checked)
    checked, tags = labels.checked[words], np.stack([held_out.rivals, labels.tags[words]])
    logs: list[Floats] = []
    for before, after in ((False, False), (True, False), (False, True), (True, True)):
        progress(len(logs) / 4)
        counts = contexts.count(among, labels.tags[among], words, tags, before, after)
        counts[1] -= checked
        logs.append(np.log1p(counts))
    _, left, right, both = (rival - stored for rival, stored in logs)
    margin = np.log(held_out.for_rival / held_out.for_stored)
    scores = _SAME_CONTEXT * both + _SAME_NEIGHBOUR * (left + right)
    scores += np.where(
        checked,
        _CHECKED
        + _CHECKED_MARGIN * margin
        + _RIVAL_CHANCE * np.log(held_out.for_rival)
        + _UNATTESTED * (logs[0][0] == 0),
        _UNCHECKED_MARGIN * margin,
    )
    return np.where((margin > 0) | (both > 0), scores, -np.inf)
