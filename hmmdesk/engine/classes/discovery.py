"""Finding classes of words in a text that has no tags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.classes.clustering import class_pairs, cluster
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.inputs.checks import check_not_negative
from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.numerics.arrays import Floats, Ints, normalised
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.textbook.baum_welch import Iteration, Report, Stop, no_report, stop_reason
from hmmdesk.engine.textbook.em_steps import EStep, ExpectedCounts, check_size, maximise

_TYPICAL = 12
_ANCHOR = 10.0
"""How many uses of a word its starting class is worth."""


@dataclass(frozen=True)
class WordClass:
    typical: tuple[str, ...]
    """A few words that show what the class is, the most telling first."""
    words: tuple[str, ...]
    """All its words, normalised and case-folded, the commonest first."""
    size: int
    """How many words of the running text these are."""


@dataclass(frozen=True)
class Discovery:
    classes: tuple[WordClass, ...]
    """The largest first. There may be fewer than were asked for."""
    history: tuple[Iteration, ...]
    stopped: Stop

    def named(self, names: Mapping[int, str]) -> dict[str, tuple[str, ...]]:
        """The value for `Settings.classes`, from a tag for some of the indices of `classes`."""
        named: dict[str, tuple[str, ...]] = {}
        for index, tag in sorted(names.items()):
            named[tag] = named.get(tag, ()) + self.classes[index].words
        return named


def discover_classes(
    text: Text,
    classes: int = 30,
    *,
    iterations: int = 20,
    report: Report = no_report,
    poll: Poll = no_poll,
) -> Discovery:
    """Group the words of `text` by their neighbours and spelling, then run Baum-Welch."""
    check_not_negative(iterations=iterations)
    forms = forms_of(text, part(poll, 0, 0.02))
    if classes < 2:
        raise ModelError("Ask for at least 2 classes.")
    if classes > len(forms.folds):
        words = "word" if len(forms.folds) == 1 else "words"
        raise ModelError(
            f"Cannot find {classes:,} classes among {len(forms.folds):,} different {words}. "
            "Ask for fewer, or add text."
        )
    check_size(len(forms.folds), classes)
    uses = np.bincount(forms.fold_of_word)
    shares = cluster(forms, uses, classes, part(poll, 0.02, 0.5))
    expect = EStep(forms.fold_of_word, forms.starts, None, classes, part(poll, 0.5, 0.5))
    counts = ExpectedCounts(
        0.0, class_pairs(forms, shares.argmax(axis=1), classes), shares * uses[:, None]
    )
    history: list[Iteration] = []
    while True:
        done = len(history) / (iterations + 1)
        counts = expect(
            *maximise(counts), part(part(poll, 0.5, 1), done, done + 1 / (iterations + 1))
        )
        history.append(Iteration(len(history), counts.log_likelihood))
        report(history[-1])
        # As in refining, the prior keeps rare words from following their few contexts blindly.
        emissions = normalised(counts.emissions + _ANCHOR * shares) * uses[:, None]
        counts = ExpectedCounts(0.0, counts.pairs + 1e-3, emissions)
        if stopped := stop_reason(history, iterations, 1e-4):
            return Discovery(_describe(forms.folds, uses, emissions), tuple(history), stopped)


def _describe(words: Sequence[str], uses: Ints, emissions: Floats) -> tuple[WordClass, ...]:
    members = emissions.argmax(axis=1)
    telling = emissions.max(axis=1) ** 3 / uses**2
    found = []
    for member in np.unique(members):
        own = np.flatnonzero(members == member)
        typical = own[np.argsort(-telling[own], kind="stable")[:_TYPICAL]]
        own = own[np.argsort(-uses[own], kind="stable")]
        found.append(
            WordClass(
                tuple(words[at] for at in typical.tolist()),
                tuple(words[at] for at in own.tolist()),
                int(uses[own].sum()),
            )
        )
    return tuple(sorted(found, key=lambda each: -each.size))
