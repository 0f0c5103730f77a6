"""The suggestions of all the corrected layers, kept in step."""

import weakref

from hmmdesk.learning.model.all_layers import layer_of
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.learning.suggestions.later_layer import LaterSuggestions
from hmmdesk.learning.suggestions.ranking import Prepared
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.learning.suggestions.spots import Spot, next_spot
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
            edited = [
                sentence
                for layer_id in state.by_id.keys() & old.by_id.keys()
                for sentence in state.corpus.sentences_of(
                    state.on(layer_id).differences(old.on(layer_id))
                ).tolist()
            ]
            for line in self._later.values():
                line.forget(edited)
                line.hold(self._held)
                line.follow()

    def set_snapshot(
        self, snapshot: Snapshot, cursor: int, prepared: Prepared | None = None
    ) -> None:
        super().set_snapshot(snapshot, cursor, prepared)
        for layer_id, line in self._later.items():
            if own := layer_of(snapshot, layer_id):
                line.set_snapshot(own, cursor)
            line.follow()

    def decode_after(self, word: int) -> None:
        super().decode_after(word)
        for line in self._later.values():
            line.follow(marking=True)

    def await_relearning(self, cursor: int) -> None:
        super().await_relearning(cursor)
        for line in self._later.values():
            line.await_relearning(cursor)

    def doubtful_lines(self, word: int) -> list[int]:
        """The ids of the visible layers in which the word's value is doubtful."""
        sentence = self.state.corpus.sentence_of(word)
        at = word - self._span(sentence).start
        return [line for line in self.lines if self.on(line).doubtful(sentence)[at]]

    def next_doubtful_value(self, start: Spot, forward: bool) -> Spot | None:
        return next_spot(
            self,
            start,
            lambda spot: spot.line in self.doubtful_lines(spot.word),
            lambda line: self.on(line).next_doubtful(start.word, forward),
            forward=forward,
        )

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
