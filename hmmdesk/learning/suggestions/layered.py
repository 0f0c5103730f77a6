"""The suggestions of all the corrected layers, kept in step."""

import weakref
from collections.abc import Callable

import numpy as np

from hmmdesk.engine.numerics.arrays import ranges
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
        if state.corpus is old.corpus:
            self._forget_edited(old)
            for line in self._later.values():
                line.hold(self._held)
                line.follow()

    def set_snapshot(
        self, snapshot: Snapshot, cursor: int, prepared: Prepared | None = None
    ) -> None:
        super().set_snapshot(snapshot, cursor, prepared)
        for layer_id, line in self._later.items():
            if own := layer_of(snapshot, layer_id):
                line.set_snapshot(own, cursor, prepared and prepared.later.get(layer_id))
            line.follow()
        self._forget_edited(snapshot.state)

    def decode_after(self, word: int) -> None:
        super().decode_after(word)
        for line in self._later.values():
            line.follow(marking=True)

    def await_relearning(self, cursor: int) -> None:
        super().await_relearning(cursor)
        for line in self._later.values():
            line.await_relearning(cursor)

    def _forget_edited(self, since: ProjectState) -> None:
        """Until the next snapshot, an edit changes nothing outside its own sentence.

        Only the decoded sentences are compared, so that a long text costs no more.
        """
        state, later, starts = self.state, self._later.values(), self.state.corpus.starts
        kept = np.fromiter(set(self.decoded).union(*(line.decoded for line in later)), np.intp)
        words = ranges(starts[kept], starts[kept + 1] - starts[kept])
        for now in state.layers:
            then = since.by_id.get(now.id, now)
            if now.tags is not then.tags:
                differ = (now.tags[words] != then.tags[words]) | (
                    now.states[words] != then.states[words]
                )
                edited = state.corpus.sentences_of(words[differ]).tolist()
                for line in (self, *later) if now.id == state.layer_id else later:
                    line.forget(edited)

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
