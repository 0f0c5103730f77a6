"""A person who knows the gold tags works through an untagged project, with the window's code.

The project starts without the gold tags, and each reaches it as a decision. Even their names are
withheld, unless a project's closed classes or model inputs need them.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import eq

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.learning.model.inputs import has_inputs
from hmmdesk.learning.model.snapshot import fit, with_suggestions
from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.learning.model.unsaved_project import LaterLayers, after, state_of
from hmmdesk.learning.suggestions.layered import LayeredSuggestions
from hmmdesk.learning.ways.teach import next_question
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.correcting import confirm_values, set_values
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.layers import FIRST, Role
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr

USUAL_WORDS = 20_000


@dataclass(frozen=True)
class Exercise:
    start: ProjectState
    gold: Sequence[str]
    """It is "" where the format has no place for a tag."""
    left_out: int
    """The sentences that were passed over because a word in them has no gold tag."""
    later: Mapping[int, Sequence[str | None]] = field(default_factory=dict)
    """The gold values of the later layers, by their ids."""


@dataclass(frozen=True)
class SimulationResult:
    words: int
    decisions: int
    corrections: int
    """The decisions for which the suggestion was wrong or missing."""
    right: int
    """The words that end with the gold tag, stored or suggested."""

    @property
    def corrections_per_1000(self) -> float:
        return 1000 * self.corrections / self.decisions

    @property
    def accuracy(self) -> float:
        return 100 * self.right / self.words


def prepare(gold: TrainingData, words: int, layers: LaterLayers | None = None) -> Exercise:
    """An untagged project of the first fully tagged sentences that reach `words` words.

    Of the later `layers`, only the shown ones keep their values.
    """
    whole = TaggedText.joined(gold.passages)
    known = whole.checked & np.array([tag is not None for tag in whole.tags], np.bool_)
    if not known.any():
        cause = tr("it has no checked tags to simulate with. Are they in another column?")
        raise FileError(gold.name, cause)
    sentences = np.repeat(np.arange(len(whole.lengths)), whole.lengths)
    needed = np.array([word not in gold.untaggable for word in whole.words], np.bool_)
    usable = np.bincount(sentences, needed & ~known, len(whole.lengths)) == 0
    usable &= np.bincount(sentences, needed, len(whole.lengths)) > 0
    if not usable.any():
        cause = tr(
            "a simulation needs sentences in which every word has a checked tag. It has none."
        )
        raise FileError(gold.name, cause)
    sizes = whole.lengths * usable
    reached = np.cumsum(sizes) - sizes < words
    chosen = usable & reached
    kept = chosen[sentences]
    tags = [
        (tag or "") * bool(own) for tag, own in compress(zip(whole.tags, needed, strict=True), kept)
    ]
    text = TaggedText(list(compress(whole.words, kept)), whole.lengths[chosen], tags, known[kept])
    tagset = gold.tagset if gold.closed or has_inputs(gold.settings) else ()
    settings = replace(gold.settings, blind=False)
    project = replace(gold, passages=(text.untagged(),), settings=settings, tagset=tagset)
    columns = {entry: list(compress(values, kept)) for entry, values in (layers or {}).items()}
    hidden = {entry: [None] * len(tags) for entry in columns if entry.role is Role.CORRECTED}
    start = state_of(project, {**columns, **hidden})
    later = {layer.id: columns[replace(layer.entry, id=0)] for layer in start.corrected[1:]}
    return Exercise(start, tags, int(np.count_nonzero(reached & ~usable)), later)


def in_order(
    exercise: Exercise, decisions: int, step: int, progress: Progress = unwatched
) -> SimulationResult:
    """Read the first words, and retrain after each run of whole sentences that reaches `step`."""
    person, corpus = SimulatedPerson(exercise), exercise.start.corpus
    decisions, learnt = min(decisions, corpus.word_count), 0
    for sentence in range(corpus.sentence_of(decisions - 1) + 1):
        words = corpus.words_of(sentence)
        progress(words.start / decisions)
        if words.start - learnt >= step:
            person.retrain()
            learnt = words.start
        person.read(sentence, decisions)
    return person.outcome(sum(map(bool, exercise.gold[:decisions])) or decisions)


def teach(
    exercise: Exercise, decisions: int, step: int, progress: Progress = unwatched
) -> SimulationResult:
    """Answer Teach's questions, and retrain after every `step` answers."""
    person, done = SimulatedPerson(exercise), 0
    while done < decisions and (question := next_question(person.state, person.screen.snapshot)):
        progress(done / decisions)
        person.answer(question.word)
        done += 1
        if done % step == 0 and done < decisions:
            person.retrain()
    return person.outcome(done)


@dataclass(frozen=True)
class SimulatedWay:
    """A way through the text, with its usual number of decisions and its usual step."""

    run: Callable[[Exercise, int, int, Progress], SimulationResult]
    decisions: int
    step: int


ORDERS = {"text": SimulatedWay(in_order, 5000, 100), "teach": SimulatedWay(teach, 1000, 50)}


class SimulatedPerson:
    """She decides every word as the gold text has it."""

    def __init__(self, exercise: Exercise) -> None:
        self._gold = exercise.gold
        self._corrections = 0
        self.screen = LayeredSuggestions(exercise.start)
        self.retrain()

    @property
    def state(self) -> ProjectState:
        return self.screen.state

    def retrain(self) -> None:
        self.screen.hold(None)
        self.screen.set_snapshot(fit(self.state, self.screen.snapshot), 0)

    def read(self, sentence: int, stop: int) -> None:
        """Correct the words before `stop` from left to right, and confirm a finished sentence."""
        self.screen.hold(sentence)
        words = self.state.corpus.words_of(sentence)
        for word in range(words.start, min(words.stop, stop)):
            if self._gold[word] and not self._is_right(word):
                self.answer(word)
                self.screen.decode_after(word)
        if words.stop <= stop:
            shown = self.state.tag_names(self.screen.shown(sentence))
            self.perform(confirm_values(self.state, sentence, {FIRST: shown}))

    def answer(self, word: int) -> None:
        self._corrections += not self._is_right(word)
        self.perform(
            set_values(self.state, word, {FIRST: self._gold[word]}, {FIRST: self._shown(word)})
        )

    def perform(self, action: Action | None) -> None:
        self.screen.set_state(after(self.state, action))

    def outcome(self, decisions: int) -> SimulationResult:
        tags = self.state.tag_names(with_suggestions(fit(self.state, self.screen.snapshot)))
        words, right = sum(map(bool, self._gold)), sum(map(eq, tags, self._gold))
        return SimulationResult(words, decisions, self._corrections, right)

    def _shown(self, word: int) -> str | None:
        tag = self.screen.shown_at(word)
        return tag.name if tag else None

    def _is_right(self, word: int) -> bool:
        return self._shown(word) == self._gold[word]
