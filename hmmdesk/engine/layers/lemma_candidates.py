"""The lemmas that a word might have, and what speaks for each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from operator import itemgetter

import numpy as np

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.layers.counts import TAG, VALUE, WRITTEN, Analysis, AnalysisCounts
from hmmdesk.engine.layers.evidence import RewriteCount, ValueEvidence
from hmmdesk.engine.layers.hashing import hash_of
from hmmdesk.engine.layers.related_forms import UNRELATED, RelatedForms
from hmmdesk.engine.layers.rewrites import KEEP, LONGEST, Rewrite, Rewrites, shared_start, split
from hmmdesk.engine.layers.word_counts import WordCounts
from hmmdesk.engine.numerics.arrays import Ints
from hmmdesk.engine.polling import Poll, part, polled

_LEAST_PREFIX = 0.02
_LEAST_SUFFIX = 0.003
_SUFFIXES = 8
_PREFIXED = 8
_FIXED = 3
"""Lemmas that many unlike forms have, such as "no value" or one for all numbers."""

TRAITS = (
    "suffix prefix added sizes before1 before2 before3 after1 after2 end1 end2 end3 end4 stem "
    "count share lemma lemma_of_tag frequency had paradigm siblings sibling1 sibling2 "
    "related related_tag apart casing spelling"
).split()
"""`before` are the letters before the suffix, `after` those after the prefix, `end` the lemma's
last. `count` and `share` are the rewrite's. `lemma` says whether other forms have the lemma, `had`
whether this one has it with another tag, and `frequency` how common it is as a word of the text.
The `siblings` are the stem's other endings, and `paradigm` how many of them lead to it too.
`related`, `related_tag` and `apart` come from `RelatedForms`."""

Pairs = dict[str, tuple[tuple[str, str], ...]]

_hash = lru_cache(1 << 16)(hash_of)


@dataclass(frozen=True, eq=False)
class LemmaCandidates:
    entry: Ints
    """(candidates,), in order. Every entry has some."""
    lemmas: list[str | None]
    """Each entry's last is `None`, which stands for all others."""
    traits: Hashes
    """(`TRAITS`, candidates)"""


def _casings(lemma: str, written: str) -> dict[str, int]:
    """In lower case, with a capital, and as the word is written; each with a code for which."""
    form = written.lower()
    if written == form:
        return {lemma: 1}
    same = shared_start(form, lemma)
    # A capital can be more than one letter in lower case.
    kept = written[: max(0, same + len(written) - len(form))] + lemma[same:]
    if kept.lower() != lemma:
        kept = lemma
    casings = dict.fromkeys((lemma, kept.capitalize(), kept), 8 + 8 * written.isupper())
    for bit, each in enumerate((lemma, kept.capitalize(), kept)):
        casings[each] += 1 << bit
    return casings


def _lower(string: str) -> str:
    """The same object where it can be, which saves room."""
    return string if string.islower() else string.lower()


def _note(table: Pairs, lemma: str, key: str, form: str) -> None:
    pairs = table.get(lemma, ())
    if (key, form) not in pairs and sum(each == key for each, _ in pairs) < 2:
        table[lemma] = (*pairs, (key, form))


class Proposer:
    """Makes candidates from the pairs of form and lemma that were counted.

    A form's own pairs are left out of what is said about its candidates, so that a word that is
    learnt from looks just like a new one.
    """

    def __init__(self, counts: AnalysisCounts, words: WordCounts, poll: Poll) -> None:
        self._words = words
        # Tuples of strings take far less room than sets, and the garbage collector skips them.
        self._had: Pairs = {}
        """Each form's lemmas and tags."""
        self._forms: Pairs = {}
        """Each lemma's tags and forms, two forms at most for a tag."""
        self._spellings: Pairs = {}
        """Each lemma's spellings and forms, likewise."""
        self._splits: dict[str, tuple[tuple[Rewrite, Rewrite], ...]] = {}
        forms: list[str] = []
        shared: dict[tuple[Rewrite, Rewrite], tuple[Rewrite, Rewrite]] = {}
        unlike: Counter[str] = Counter()
        for entry in polled(counts, part(poll, 0, 0.6)):
            form, lemma = _lower(entry[WRITTEN]), _lower(entry[VALUE])
            had = self._had.get(form, ())
            if all(lemma != each for each, _ in had):
                forms.append(form)
                if change := split(form, lemma):
                    change = shared.setdefault(change, change)
                    self._splits[form] = (*self._splits.get(form, ()), change)
                else:
                    unlike[lemma] += 1
            if (lemma, entry[TAG]) not in had:
                self._had[form] = (*had, (lemma, entry[TAG]))
            _note(self._forms, lemma, entry[TAG], form)
            _note(self._spellings, lemma, entry[VALUE], form)
        changes = list(chain.from_iterable(self._splits.values()))
        prefixes, suffixes = (map(itemgetter(end), changes) for end in (0, 1))
        first, second = part(poll, 0.6, 0.8), part(poll, 0.8, 1)
        self._prefixes = Rewrites(prefixes, polled(forms, first), False, _LEAST_PREFIX)
        self._suffixes = Rewrites(suffixes, polled(forms, second), True, _LEAST_SUFFIX)
        self._related = RelatedForms(self._had)
        often = [lemma for lemma, count in unlike.items() if count >= max(3, len(forms) / 100)]
        self._fixed = sorted(often, key=lambda lemma: (-unlike[lemma], lemma))[:_FIXED]

    def with_words(self, words: WordCounts) -> "Proposer":
        other = copy(self)
        other._words = words
        return other

    def propose(self, entries: Sequence[Analysis]) -> LemmaCandidates:
        owners: list[int] = []
        lemmas: list[str | None] = []
        traits: list[int] = []
        for at, entry in enumerate(entries):
            for lemma, described in self._describe(entry[WRITTEN], entry[TAG]):
                owners.append(at)
                lemmas.append(lemma)
                traits += described
        table = np.array(traits, np.uint64).reshape(-1, len(TRAITS)).T
        return LemmaCandidates(np.array(owners, np.int64), lemmas, table)

    def evidence(self, form: str, lemma: str) -> ValueEvidence:
        """Both are in lower case."""
        own = self._splits.get(form, ())
        ends = zip(split(form, lemma) or (), (self._prefixes, self._suffixes), strict=False)
        rewrites = [
            RewriteCount(bool(end), *rewrite, count)
            for end, (rewrite, seen) in enumerate(ends)
            if rewrite != KEEP
            and (count := seen.counts[rewrite] - sum(each[end] == rewrite for each in own))
        ]
        forms = {each for _, each in self._forms.get(lemma, ())}
        return ValueEvidence(
            rewrites=tuple(rewrites),
            other_forms=tuple(sorted(forms - {form})),
            as_word=int(self._words.counts.get(lemma, 0)) * (lemma != form),
        )

    def _changes(self, form: str, tag: str) -> dict[str, tuple[Rewrite, Rewrite, int, float]]:
        """Lemmas in lower case, each with its two rewrites, their count and their share."""
        own = self._splits.get(form, ())
        suffixes = self._suffixes.fitting(form, [change[1] for change in own])
        found = {form: (KEEP, KEEP, 0, 0.0)}
        for place, (share, count, suffix) in enumerate(suffixes):
            lemma = form[: len(form) - len(suffix[0])] + suffix[1]
            if place < _SUFFIXES or lemma in self._forms or lemma in self._words.counts:
                found.setdefault(lemma, (KEEP, suffix, count, share))
        for _, count, prefix in self._prefixes.fitting(form, [change[0] for change in own])[:3]:
            for share, _, suffix in [(0.0, 0, KEEP), *suffixes[:_PREFIXED]]:
                if stem := form[len(prefix[0]) : len(form) - len(suffix[0])]:
                    found.setdefault(prefix[1] + stem + suffix[1], (prefix, suffix, count, share))
        for cut in range(max(2, len(form) - LONGEST), len(form)):
            if self._is_lemma(form[:cut], form):
                found.setdefault(form[:cut], (KEEP, (form[cut:], ""), 0, 0.0))
        # Suffixes pile up in more ways than have been seen.
        for middle, (prefix, first, _, share) in list(found.items())[1:5]:
            if prefix == KEEP and not first[1]:
                for other, _, (gone, added) in self._suffixes.fitting(middle, ())[:2]:
                    stem = middle[: len(middle) - len(gone)]
                    suffix = form[len(stem) :], added
                    found.setdefault(stem + added, (KEEP, suffix, 0, share * other))
        wholes = [lemma for middle in list(found)[1:] for lemma, _ in self._had.get(middle, ())]
        wholes += [lemma for lemma, other in self._had.get(form, ()) if other != tag]
        for lemma in sorted(wholes) + self._fixed:
            found.setdefault(lemma, (KEEP, (form, lemma), 0, 0.0))
        return found

    def _is_lemma(self, lemma: str, form: str) -> bool:
        """Whether it is the lemma of some other form."""
        return lemma in self._forms and any(each != form for _, each in self._forms[lemma])

    def _describe(self, written: str, tag: str) -> Iterator[tuple[str | None, list[int]]]:
        """Each candidate with its `TRAITS`, of which 0 is missing."""
        form, words, rules = written.lower(), self._words, self._suffixes.counts
        had = [lemma for lemma, other in self._had.get(form, ()) if other != tag]
        stems: dict[int, tuple[list[str], list[int], list[int]]] = {}
        related, changes = self._related.lemmas(form, tag), self._changes(form, tag)
        for lemma in related:
            changes.setdefault(lemma, (KEEP, (form, lemma), 0, 0.0))
        for lemma, (prefix, suffix, count, share) in changes.items():
            cut, start, added = len(form) - len(suffix[0]), len(prefix[0]), suffix[1]
            if cut not in stems:
                endings = words.other_endings(form, cut)
                stem = form[:cut] or form
                stems[cut] = (
                    endings,
                    [_hash(stem[-1:]), _hash(stem[-2:]), _hash(stem[-3:])],
                    [1 + min(len(endings), 4), *map(_hash, [*endings, " ", " "][:2])],
                )
            endings, before, siblings = stems[cut]
            changed, pairs = lemma != form, self._forms.get(lemma, ())
            tags = [each for each, other in pairs if other != form]
            frequency = int(words.counts.get(lemma, 0))
            traits = [
                _hash(f"{suffix[0] if cut else '='} {added}"),
                _hash(f"{prefix[0]} {prefix[1]}"),
                _hash(added) + changed,
                1 + min(len(suffix[0]), 5) + 8 * min(len(added), 3),
                *before,
                _hash(form[start : start + 1]),
                _hash(form[start : start + 2]),
                _hash(lemma[-1:]),
                _hash(lemma[-2:]),
                _hash(lemma[-3:]),
                _hash(lemma[-4:]),
                1 + min(cut - start, 6) + 8 * changed,
                1 + min(count.bit_length(), 6) + 8 * changed,
                1 + int(share**0.5 * 6) + 8 * changed,
                1 + bool(tags) + 2 * changed,
                1 + (tag in tags) + 2 * changed,
                1 + min(frequency.bit_length(), 3) + 4 * changed,
                1 + (lemma in had),
                1 + min(3, sum([(each, added) in rules for each in endings])) + 4 * changed,
                *siblings,
                *related.get(lemma, UNRELATED),
            ]
            casings = _casings(lemma, written)
            spellings = self._spellings.get(lemma, ())
            known = [each for each, other in spellings if other != form or not cut]
            for spelling in sorted(known):
                casings.setdefault(spelling, 32)
            for spelling, casing in casings.items():
                yield spelling, [*traits, casing, 1 + (spelling in known) if known else 0]
        other = [0] * len(TRAITS)
        other[TRAITS.index("suffix")] = 1
        other[TRAITS.index("before1")] = _hash(form[-1:])
        other[TRAITS.index("before2")] = _hash(form[-2:])
        other[TRAITS.index("stem")] = 16 + min(len(form), 12)
        yield None, other
