"""Measuring a model against gold tags. Words with no gold tag score nothing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels, Model, Tagger, Text
from hmmdesk.errors import FileError
from hmmdesk.learning.evaluation.cross_validation import (
    Predictions,
    cross_predict,
    fold_numbers,
    predictions_of,
    sentences_with,
)
from hmmdesk.learning.model.inputs import engine_settings
from hmmdesk.learning.model.training_data import TaggedText, TrainingData
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.translation import tr, trn


@dataclass(frozen=True)
class Score:
    words: int
    right: int

    @property
    def percent(self) -> float | None:
        return 100 * self.right / self.words if self.words else None


@dataclass(frozen=True)
class TagScore:
    tag: str
    precision: Score
    recall: Score


@dataclass(frozen=True)
class Evaluation:
    pairs: Counter[tuple[str, str]]
    """How often each gold tag was given each tag."""
    seen: Score
    baseline: Score

    @property
    def overall(self) -> Score:
        return Score(self.pairs.total(), sum(n for (a, b), n in self.pairs.items() if a == b))

    @property
    def unseen(self) -> Score:
        return Score(self.overall.words - self.seen.words, self.overall.right - self.seen.right)

    @property
    def confusions(self) -> list[tuple[str, str, int]]:
        """Gold tag, given tag and count, commonest first."""
        wrong = [(gold, given, n) for (gold, given), n in self.pairs.items() if gold != given]
        return sorted(wrong, key=lambda row: (-row[2], row))

    @property
    def by_tag(self) -> list[TagScore]:
        gold: Counter[str] = Counter()
        given: Counter[str] = Counter()
        for (gold_tag, given_tag), number in self.pairs.items():
            gold[gold_tag] += number
            given[given_tag] += number
        return [
            TagScore(
                tag, Score(given[tag], self.pairs[tag, tag]), Score(gold[tag], self.pairs[tag, tag])
            )
            for tag in sorted(gold | given, key=lambda tag: (-gold[tag], tag))
        ]


def evaluate_model(model: Model, gold: TrainingData, progress: Progress = unwatched) -> Evaluation:
    passage = gold_passage(gold)
    text = Text.encode(passage.words, passage.lengths)
    tagger = model.tagger(text, poll=stage(progress, 0, 0.5))
    return _score(tagger, model, passage, stage(progress, 0.5, 1))


def evaluate_training(
    training_data: TrainingData, gold: TrainingData, progress: Progress = unwatched
) -> Evaluation:
    passage = gold_passage(gold)
    tagger = training_data.plus([passage.untagged()]).train(stage(progress, 0, 0.8))
    return _score(tagger, tagger.model(), passage, stage(progress, 0.8, 1))


def cross_validate(gold: TrainingData, folds: int, progress: Progress = unwatched) -> Evaluation:
    text, labels = gold.encode()
    numbers = folds_of(gold, text, labels, folds)
    predictions = cross_predict(text, labels, engine_settings(gold.settings), numbers, progress)
    return _compare(labels.tagset, labels.clamps(), predictions)


def folds_of(gold: TrainingData, text: Text, labels: Labels, folds: int) -> NDArray[np.int32]:
    """The `fold_numbers`, if there is enough gold for them."""
    _require_gold(gold, bool(labels.checked.any()))
    if (tagged := len(sentences_with(text, labels.checked))) < folds:
        raise FileError(
            gold.name,
            trn(
                "it has too few tagged sentences ({tagged}) for {count} folds.",
                "it has too few tagged sentences ({tagged}) for {count} folds.",
                folds,
                tagged=tagged,
            ),
        )
    return fold_numbers(text, labels, labels.checked, folds)


def gold_passage(gold: TrainingData) -> TaggedText:
    """All the gold text, with only its checked tags."""
    whole = TaggedText.joined(gold.passages)
    tags = [tag if ok else None for tag, ok in zip(whole.tags, whole.checked.tolist(), strict=True)]
    _require_gold(gold, any(tags))
    return replace(whole, tags=tags)


def _require_gold(gold: TrainingData, found: bool) -> None:
    if not found:
        cause = tr("it has no checked tags to measure against. Are they in another column?")
        raise FileError(gold.name, cause)


def _score(tagger: Tagger, model: Model, gold: TaggedText, progress: Progress) -> Evaluation:
    """The gold words are the last of the tagger's text."""
    tags = [*[None] * (len(tagger.text.words) - len(gold.words)), *gold.tags]
    return compare_tags(tagger.tagset, tags, predictions_of(tagger, model, None, progress))


def compare_tags(
    tagset: Sequence[str], tags: Sequence[str | None], given: Predictions
) -> Evaluation:
    unknown = sorted(tag for tag in set(tags).difference(tagset) if tag is not None)
    names = np.array([*tagset, *unknown], object)
    numbers = {name: at for at, name in enumerate(names.tolist())}
    right = np.array([numbers.get(tag, -1) for tag in tags], np.int32)
    return _compare(names.tolist(), right, given)


def _compare(names: Sequence[str], right: NDArray[np.integer], given: Predictions) -> Evaluation:
    """`right` (words,) holds places in `names`, or -1 for a word that is not scored."""
    scored = right >= 0
    pairs = Counter(zip(right[scored].tolist(), given.tags[scored].tolist(), strict=True))
    seen = scored & given.seen
    return Evaluation(
        Counter({(names[gold], names[tag]): count for (gold, tag), count in pairs.items()}),
        Score(int(seen.sum()), int((given.tags == right)[seen].sum())),
        Score(int(scored.sum()), int((given.looked_up == right).sum())),
    )
