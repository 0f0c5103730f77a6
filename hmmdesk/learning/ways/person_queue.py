"""The way through one person's decisions."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.learning.ways.queues import Prompt, Queue
from hmmdesk.project.review.people import Standing
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.translation import tr
from hmmdesk.wording import isolated


class PersonQueue(Queue):
    """Once round the text. Keeping a value stores nothing, so that it stays that person's."""

    for_each_line = False

    def __init__(self, suggestions: Suggestions) -> None:
        super().__init__(suggestions)
        self.follow("", {})

    def follow(self, person: str, decided: Standing) -> None:
        self._person, self._decided = isolated(person), decided
        self._ids = np.unique(np.concatenate([np.empty(0, np.int32), *decided.values()]))
        self._seen: set[int] = set()
        self._listed: tuple[Corpus, NDArray[np.int32]] | None = None

    @property
    def ending(self) -> str:
        return tr("You have been through {person}’s decisions.", person=self._person)

    def waiting(self) -> NDArray[np.integer]:
        corpus = self.state.corpus
        if self._listed is None or self._listed[0] is not corpus:
            left = self._ids[~np.isin(self._ids, list(self._seen))]
            self._listed = corpus, np.sort(corpus.find_all(left))
        return self._listed[1]

    def holds(self, word: int) -> bool:
        return _has(self._ids, self._id(word))

    def next(self, cursor: int, passed: Collection[int]) -> int | None:
        if _has(waiting := self.waiting(), cursor):
            self._seen.add(self._id(cursor))
            self._listed = self.state.corpus, np.delete(waiting, waiting.searchsorted(cursor))
        return super().next(cursor, passed)

    def prompt(self, word: int) -> Prompt:
        fields = {"person": self._person, "word": self._form(word)}
        layers = [
            layer.title
            for layer in self.state.layers
            if layer.id in self._decided and _has(self._decided[layer.id], self._id(word))
        ]
        if len(self.state.layers) > 1:
            headline = tr(
                "{person} decided “{word}”: {layers}.", **fields, layers=", ".join(layers)
            )
        else:
            headline = tr("{person} decided “{word}”.", **fields)
        return Prompt(headline, [tr("What you keep stays under that name.")])


def _has(ordered: NDArray[np.integer], number: int) -> bool:
    at = ordered.searchsorted(ordered.dtype.type(number))
    return bool(at < len(ordered) and ordered[at] == number)
