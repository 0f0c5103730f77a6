"""The keys that it takes to give every word its whole gold analysis, reading in order."""

from collections.abc import Callable

from hmmdesk.formats import LayerKind, bundle_key
from hmmdesk.learning.evaluation.key_costs import Names, to_reach, to_type
from hmmdesk.learning.evaluation.key_screens import Screen
from hmmdesk.learning.evaluation.simulation import Exercise
from hmmdesk.learning.model.unsaved_project import after
from hmmdesk.learning.suggestions.spots import Spot, line_to_stay_on
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.correcting import confirm_values, set_values
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE


def keys_per_1000(
    exercise: Exercise,
    screen_of: Callable[[ProjectState], Screen],
    decisions: int,
    step: int,
    progress: Progress = unwatched,
) -> float:
    """Over the whole sentences that reach `decisions` words, retraining as `in_order` does."""
    typist, corpus = Typist(exercise, screen_of(exercise.start)), exercise.start.corpus
    decisions, learnt = min(decisions, corpus.word_count), 0
    for sentence in range(corpus.sentence_of(decisions - 1) + 1):
        words = corpus.words_of(sentence)
        progress(words.start / decisions)
        if words.start - learnt >= step:
            typist.screen.retrain()
            learnt = words.start
        typist.read(sentence)
    return 1000 * typist.keys / words.stop


class Typist:
    """She mends the first wrong value of the sentence by the fewest keys, until none is left."""

    def __init__(self, exercise: Exercise, screen: Screen) -> None:
        self.state, self.screen, self.keys = exercise.start, screen, 0
        self._gold = {FIRST: exercise.gold, **exercise.later}
        self._lines = [line.id for line in self.state.lines]
        self._words, self._cursor = range(0), Spot(0, FIRST)
        screen.retrain()

    def read(self, sentence: int) -> None:
        self._words = words = self.state.corpus.words_of(sentence)
        self._cursor = Spot(words.start, FIRST)
        self.screen.enter(sentence)
        while (word := next((one for one in words if self._wrong(one)), None)) is not None:
            self._mend(word)
        # A value that the gold text leaves open is not stored, so nothing is learnt from a guess.
        seen = [self._scored(word, self.screen.shown(word)) for word in words]
        shown = {line: [names.get(line) for names in seen] for line in self._lines}
        self.state = after(self.state, confirm_values(self.state, sentence, shown))
        self.screen.take(self.state, None)
        self.keys += 1

    def _mend(self, word: int) -> None:
        wrong, doubtful = self._wrong(word), self.screen.doubtful(self._words)

        def reach(spot: Spot) -> int:
            return to_reach(spot, self._cursor, self._words, self._lines, doubtful)

        top, spot = Spot(word, FIRST), Spot(word, wrong[0])
        analyses = self.screen.digits(top)
        values: Names = {spot.line: self._wanted(word, spot.line) or NO_VALUE}
        digits = analyses if spot == top else self.screen.digits(spot)
        by_digit = any(len(one) == 1 and spot.line not in self._wrong(word, one) for one in digits)
        typed = 1 if by_digit else self._typing(spot, values[spot.line], digits)
        keys, may_stay = reach(spot) + typed, not by_digit
        whole = next((one for one in analyses if not self._wrong(word, one)), None)
        # Each further wrong line would take a key at least.
        if whole and reach(top) + 1 < keys + len(wrong):
            spot, values, keys, may_stay = top, self._scored(word, whole), reach(top) + 1, False
        self.keys += keys
        action = set_values(self.state, word, values, self.screen.shown(word))
        self.state = after(self.state, action)
        self.screen.take(self.state, word)
        self._advance(spot, may_stay)

    def _typing(self, spot: Spot, name: str, digits: list[Names]) -> int:
        state, likely = self.state.on(spot.line), [one[spot.line] for one in digits]
        if state.layer.kind is LayerKind.LEMMA:
            likely += [form := state.corpus.form(spot.word), form.lower()]
        return to_type(state, name, self.screen.shown(spot.word), likely)

    def _advance(self, spot: Spot, may_stay: bool) -> None:
        """As the window's cursor does."""
        below = self._lines[self._lines.index(spot.line) + 1 :]
        spots = self.screen.doubtful(self._words)
        doubtful = [one.line for one in spots if one.word == spot.word and one.line in below]
        line = line_to_stay_on(spot.line, doubtful, self.screen.shown(spot.word), by_tag=may_stay)
        if line is not None:
            self._cursor = Spot(spot.word, line)
        else:
            word = min(spot.word + 1, self._words[-1])
            self._cursor = Spot(word, spot.line if self.state.tags[word] else FIRST)

    def _wanted(self, word: int, line: int) -> str | None:
        """`None` where any value will do: the gold is undecided or an empty lemma, or the word
        takes no tag."""
        name = self._gold[line][word] if self._gold[FIRST][word] else None
        if name == "":
            return None if self.state.by_id[line].kind is LayerKind.LEMMA else NO_VALUE
        return name

    def _scored(self, word: int, names: Names) -> Names:
        return {line: name for line, name in names.items() if self._wanted(word, line)}

    def _wrong(self, word: int, names: Names | None = None) -> list[int]:
        names, lines = self.screen.shown(word) if names is None else names, []
        for line in self.state.lines:
            key = bundle_key if line.kind is LayerKind.FEATURES else str
            wanted = self._wanted(word, line.id)
            if wanted and key(wanted) != key(names.get(line.id, "")):
                lines.append(line.id)
        return lines
