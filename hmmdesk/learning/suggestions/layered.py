"""The suggestions of all the corrected layers, kept in step."""

import weakref
from collections.abc import Callable

import numpy as np

from hmmdesk.learning.model.all_layers import layer_of
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.learning.suggestions.later_layer import LaterSuggestions
from hmmdesk.learning.suggestions.ranking import Prepared, prepare
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.project.state.project_state import ProjectState


class LayeredSuggestions(Suggestions):
    """They are the first layer's, and `on` gives another's. Only these are told what happens."""

    def __init__(self, state: ProjectState) -> None:
        super().__init__(state)
        self._later: dict[int, LaterSuggestions] = {}
        self._take_layers()

    @property
    def lines(self) -> list[int]:
        return [line.id for line in self.state.lines]

    def on(self, layer_id: int) -> Suggestions:
        return self if layer_id == self.state.layer_id else self._later[layer_id]

    def later(self, layer_id: int) -> LaterSuggestions:
        return self._later[layer_id]

    def hold(self, sentence: int | None) -> None:
        super().hold(sentence)
        for line in self._later.values():
            line.hold(sentence)

    def set_state(self, state: ProjectState) -> None:
        old = self.state
        super().set_state(state)
        self._take_layers()
        if state.corpus is old.corpus and self._later:
            edited = self._edited_since(old)
            for line in self._later.values():
                line.forget(edited)
                line.hold(self._held)
                line.follow()

    def set_snapshot(
        self, snapshot: Snapshot, cursor: int, prepared: Prepared | None = None
    ) -> None:
        super().set_snapshot(snapshot, cursor, prepared)
        edited = self._edited_since(snapshot.state) if prepared and prepared.later else []
        for layer_id, line in self._later.items():
            if own := layer_of(snapshot, layer_id):
                line.set_snapshot(own, cursor, prepared and prepared.later.get(layer_id))
                line.forget(edited)
            line.follow()

    def decode_after(self, word: int) -> None:
        super().decode_after(word)
        for line in self._later.values():
            line.follow(marking=True)

    def await_relearning(self, cursor: int) -> None:
        super().await_relearning(cursor)
        for line in self._later.values():
            line.await_relearning(cursor)

    def _edited_since(self, old: ProjectState) -> list[int]:
        """The sentences that differ in any layer."""
        state, layers = self.state, self.state.by_id.keys() & old.by_id.keys()
        words = [state.on(layer).differences(old.on(layer)) for layer in layers]
        return list(state.corpus.sentences_of(np.concatenate(words)).tolist())

    def _take_layers(self) -> None:
        # Weakly: a circle would keep a closed project's arrays until a collection.
        first, kept = weakref.proxy(self), self._later
        self._later = {}
        for layer in self.state.corrected[1:]:
            view = self.state.on(layer.id)
            if line := kept.get(layer.id):
                self._later[layer.id] = line
                line.set_state(view)
            else:
                self._later[layer.id] = LaterSuggestions(view, lambda one: first.on(one))


def prepare_all(
    snapshot: Snapshot, sentences: range, rest: Callable[[], object] = lambda: None
) -> Prepared | None:
    """`prepare` for every layer that has been learnt. `rest` is called between the layers."""
    first = prepare(snapshot, sentences)
    if first is None or not snapshot.later:
        return first
    own, later = LayeredSuggestions(snapshot.state), {}
    own.set_snapshot(snapshot, 0, first)
    for layer in snapshot.later:
        rest()
        later[layer] = own.later(layer).prepare(first.sentences)
    return first._replace(later=later)
