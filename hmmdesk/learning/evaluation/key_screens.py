"""What a simulated person sees of whole analyses: the model's, or each form's commonest."""

from collections import Counter, defaultdict
from typing import NamedTuple, Protocol

from hmmdesk.formats import LayerKind
from hmmdesk.learning.evaluation.key_costs import Names
from hmmdesk.learning.model.all_layers import fit_all
from hmmdesk.learning.suggestions.analyses import analyses_of
from hmmdesk.learning.suggestions.layered import LayeredSuggestions
from hmmdesk.learning.suggestions.ranking import RANKS
from hmmdesk.learning.suggestions.spots import Spot
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState

_Row = tuple[str | None, ...]
"""A value for each line."""


class Screen(Protocol):
    def retrain(self) -> None: ...

    def enter(self, sentence: int) -> None: ...

    def take(self, state: ProjectState, corrected: int | None) -> None:
        """The state after a decision, with the word if that was a correction."""

    def shown(self, word: int) -> Names: ...

    def digits(self, spot: Spot) -> list[Names]: ...

    def doubtful(self, words: range) -> list[Spot]:
        """Those of one sentence, in the order in which Tab visits them."""


class ModelScreen:
    """The window's own."""

    def __init__(self, state: ProjectState) -> None:
        self._suggestions = LayeredSuggestions(state)

    def retrain(self) -> None:
        suggestions = self._suggestions
        suggestions.hold(None)
        suggestions.set_snapshot(fit_all(suggestions.state, suggestions.snapshot), 0)

    def enter(self, sentence: int) -> None:
        self._suggestions.hold(sentence)

    def take(self, state: ProjectState, corrected: int | None) -> None:
        self._suggestions.set_state(state)
        if corrected is not None:
            self._suggestions.decode_after(corrected)

    def shown(self, word: int) -> Names:
        tags = {line: self._suggestions.on(line).shown_at(word) for line in self._suggestions.lines}
        return {line: tag.name for line, tag in tags.items() if tag}

    def digits(self, spot: Spot) -> list[Names]:
        return [one.names for one in analyses_of(self._suggestions, *spot)]

    def doubtful(self, words: range) -> list[Spot]:
        suggestions = self._suggestions
        sentence = suggestions.state.corpus.sentence_of(words.start)
        lines = {line: suggestions.on(line).doubtful(sentence) for line in suggestions.lines}
        return [Spot(w, line) for at, w in enumerate(words) for line in lines if lines[line][at]]


class _Seen(NamedTuple):
    shown: Names
    analyses: list[Names]
    doubtful: list[int]


class CommonestScreen:
    """The analyses that a form has had, commonest first, that agree with what is stored.

    Beyond those, a word is its own lemma, has no gloss, and is otherwise like most forms.
    """

    def __init__(self, state: ProjectState) -> None:
        self._state = state
        self._lines = [line.id for line in state.lines]
        self._of_form: dict[str, Counter[_Row]] = defaultdict(Counter)
        self._usual: list[_Row] = []
        self._learnt = 0
        self._seen: dict[int, _Seen] = {}

    def retrain(self) -> None:
        state = self._state
        for word in (state.checked[self._learnt :].nonzero()[0] + self._learnt).tolist():
            self._of_form[state.corpus.form(word).lower()][self._stored(word)] += 1
            self._learnt = word + 1
        closed = [line.kind in (LayerKind.TAG, LayerKind.FEATURES) for line in state.lines]
        usual = Counter(
            tuple(name if kept else None for name, kept in zip(row, closed, strict=True))
            for rows in self._of_form.values()
            for row in rows
        )
        self._usual = [row for row, _ in usual.most_common()]

    def enter(self, sentence: int) -> None:
        self._seen = {word: self._look_at(word) for word in self._state.corpus.words_of(sentence)}

    def take(self, state: ProjectState, corrected: int | None) -> None:
        self._state = state
        if corrected is not None:
            self._seen[corrected] = self._look_at(corrected)

    def shown(self, word: int) -> Names:
        return self._seen[word].shown

    def digits(self, spot: Spot) -> list[Names]:
        found = self._seen[spot.word].analyses
        if spot.line == FIRST:
            return found[:RANKS]
        names = dict.fromkeys(one[spot.line] for one in found if spot.line in one)
        return [{spot.line: name} for name in list(names)[:RANKS]]

    def doubtful(self, words: range) -> list[Spot]:
        return [Spot(word, line) for word in words for line in self._seen[word].doubtful]

    def _look_at(self, word: int) -> _Seen:
        analyses, rows, stored = self._analyses(word), self._had(word), self._stored(word)
        shown, doubtful = {**next(iter(analyses), {}), **self._names(stored)}, []
        for at, line in enumerate(self._lines):
            same = sum(count for row, count in rows.items() if row[at] == shown.get(line))
            weak = not rows or same < self._state.settings.doubt_below * rows.total()
            if weak and stored[at] is None:
                doubtful.append(line)
        return _Seen(shown, analyses, doubtful)

    def _stored(self, word: int) -> _Row:
        tags = (line.tagset.by_id.get(int(line.tags[word])) for line in self._state.lines)
        return tuple(tag.name if tag else None for tag in tags)

    def _names(self, row: _Row) -> Names:
        return {line: name for line, name in zip(self._lines, row, strict=True) if name}

    def _had(self, word: int) -> Counter[_Row]:
        rows = self._of_form.get(self._state.corpus.form(word).lower(), Counter())
        stored = self._stored(word)
        return Counter({row: count for row, count in rows.items() if _agree(row, stored)})

    def _analyses(self, word: int) -> list[Names]:
        state, stored = self._state, self._stored(word)
        form = state.corpus.form(word)
        own = {line.id: form for line in state.lines if line.kind is LayerKind.LEMMA}
        had = [row for row, _ in self._had(word).most_common()]
        usual = [row for row in self._usual if _agree(row, stored)][:RANKS]
        found = ({**own, **self._names(row)} for row in (*had, *usual))
        return list({tuple(sorted(one.items())): one for one in found}.values())


def _agree(row: _Row, stored: _Row) -> bool:
    return all(None in (one, other) or one == other for one, other in zip(row, stored, strict=True))
