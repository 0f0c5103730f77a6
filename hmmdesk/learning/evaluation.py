"""Measuring a model against gold tags. Words with no gold tag score nothing."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hmmdesk.engine import Model, Tagger, Text
from hmmdesk.engine.baseline import commonest_tags
from hmmdesk.errors import FileError
from hmmdesk.learning.material import Material, Passage
from hmmdesk.progress import Progress, stage, step, unwatched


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

    def __add__(self, other: "Evaluation") -> "Evaluation":
        def both(one: Score, two: Score) -> Score:
            return Score(one.words + two.words, one.right + two.right)

        seen, baseline = both(self.seen, other.seen), both(self.baseline, other.baseline)
        return Evaluation(self.pairs + other.pairs, seen, baseline)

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


def evaluate_model(model: Model, gold: Material, progress: Progress = unwatched) -> Evaluation:
    passage = _gold_passage(gold)
    text = Text.encode(passage.words, passage.lengths)
    tagger = model.tagger(text, poll=stage(progress, 0, 0.5))
    return _score(tagger, model, passage, stage(progress, 0.5, 1))


def evaluate_training(
    material: Material, gold: Material, progress: Progress = unwatched
) -> Evaluation:
    return _train_and_score(material, _gold_passage(gold), progress)


def cross_validate(gold: Material, folds: int, progress: Progress = unwatched) -> Evaluation:
    """Each fold is a run of sentences: neighbours share too many words for a fair test."""
    whole = Passage.joined(gold.passages)
    ends = whole.lengths.cumsum()
    scored = np.flatnonzero([tag is not None for tag in _gold_passage(gold).tags])
    tagged = np.unique(ends.searchsorted(scored, side="right"))
    if len(tagged) < folds:
        raise FileError(
            gold.name, f"it has too few tagged sentences ({len(tagged)}) for {folds} folds."
        )
    cuts = [0, *(int(run[0]) for run in np.array_split(tagged, folds)[1:]), len(ends)]
    results = []
    for fold, (start, stop) in enumerate(pairwise(cuts)):
        rest = replace(gold, passages=(whole.cut(0, start), whole.cut(stop, len(ends))))
        held_out = _gold_passage(replace(gold, passages=(whole.cut(start, stop),)))
        results.append(_train_and_score(rest, held_out, step(progress, fold, folds)))
    return sum(results[1:], results[0])


def _gold_passage(gold: Material) -> Passage:
    """All the gold text, with only its checked tags."""
    whole = Passage.joined(gold.passages)
    tags = [tag if ok else None for tag, ok in zip(whole.tags, whole.checked.tolist(), strict=True)]
    if not any(tags):
        cause = "it has no checked tags to measure against. Are they in another column?"
        raise FileError(gold.name, cause)
    return replace(whole, tags=tags)


def _train_and_score(material: Material, gold: Passage, progress: Progress) -> Evaluation:
    tagger = material.plus([gold.untagged()]).train(stage(progress, 0, 0.8))
    return _score(tagger, tagger.model(), gold, stage(progress, 0.8, 1))


def _score(tagger: Tagger, model: Model, gold: Passage, progress: Progress) -> Evaluation:
    """The gold words are the last of the tagger's text."""
    text = tagger.text
    best, _ = tagger.best(poll=progress)
    tail = slice(len(best) - len(gold.words), None)
    forms = text.words[tail]
    names = np.array(tagger.tagset, object)
    right = np.array(gold.tags, object)
    scored = np.array([tag is not None for tag in gold.tags])
    given, usual = names[best[tail]], names[commonest_tags(model, text.vocabulary)[forms]]
    seen = scored & tagger.seen[forms]
    return Evaluation(
        Counter(zip(right[scored].tolist(), given[scored].tolist(), strict=True)),
        Score(int(seen.sum()), int((given == right)[seen].sum())),
        Score(int(scored.sum()), int((usual == right).sum())),
    )
