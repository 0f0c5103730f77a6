"""The facts behind a suggested value, for a caller to put into words."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import dataclass

from hmmdesk.engine.layers.counts import FOLD, TAG, VALUE, Analysis
from hmmdesk.engine.polling import Poll, polled

_LONGEST_ENDING = 5
_ENOUGH = 3


@dataclass(frozen=True)
class ValueUses:
    """How many other words have a value."""

    value: str
    checked: int
    unchecked: int
    inherited: int = 0
    """In the text that a loaded learner was trained on, where an unchecked use counts less."""


@dataclass(frozen=True)
class EndingCount:
    letters: str
    """Case-folded."""
    with_value: int
    total: int
    """The other distinct forms with this ending and tag, once for each value that they have had."""


@dataclass(frozen=True)
class RewriteCount:
    at_end: bool
    removed: str
    added: str
    count: int
    """The other distinct forms whose lemmas are made so."""


@dataclass(frozen=True)
class ValueEvidence:
    """What speaks for one value of one word. A learner leaves empty what it does not use."""

    of_form: tuple[ValueUses, ...] = ()
    """What the form has had with this tag, commonest first. Empty for an unseen form."""
    corrected: bool = False
    """Whether the form is kept to this value, because the person chose it for another use."""
    ending: EndingCount | None = None
    """For a bundle: the longest ending that a few other forms share with it."""
    rewrites: tuple[RewriteCount, ...] = ()
    """For a lemma: the changes that lead to it, if other forms have them too."""
    other_forms: tuple[str, ...] = ()
    """For a lemma: some other forms that have it, in lower case."""
    as_word: int = 0
    """For a lemma that differs from the form: how often it occurs as a word."""
    of_lemma: tuple[ValueUses, ...] = ()
    """For a gloss: what the lemma has had with this tag, commonest first."""


class Endings:
    """Each tag's forms in order of their endings, with their values."""

    def __init__(self, entries: Collection[Analysis], poll: Poll) -> None:
        pairs: dict[str, dict[str, tuple[str, ...]]] = {}
        for entry in polled(entries, poll):
            values = pairs.setdefault(entry[TAG], {})
            if entry[VALUE] not in (had := values.get(key := entry[FOLD][::-1], ())):
                values[key] = (*had, entry[VALUE])
        self._of_tag: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {}
        for tag, values in pairs.items():
            poll(1.0)
            keys = sorted(values)
            poll(1.0)
            self._of_tag[tag] = (
                tuple([key for key in keys for _ in values[key]]),
                tuple([value for key in keys for value in values[key]]),
            )

    def of(self, tag: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Its forms, reversed and in order, once for each of their values; and those values."""
        return self._of_tag.get(tag, ((), ()))

    def count(self, fold: str, tag: str, value: str) -> EndingCount | None:
        reversed_forms, values = self.of(tag)

        def between(first: str, beyond: str) -> tuple[str, ...]:
            return values[bisect_left(reversed_forms, first) : bisect_left(reversed_forms, beyond)]

        own, found = between(fold[::-1], fold[::-1] + "\0"), None
        for size in range(min(_LONGEST_ENDING, len(fold) - 1), 0, -1):
            ending = fold[-size:]
            alike = between(ending[::-1], ending[::-1] + "\U0010ffff")
            with_value = alike.count(value) - own.count(value)
            if with_value > (found.with_value if found else 0):
                found = EndingCount(ending, with_value, len(alike) - len(own))
            if with_value >= _ENOUGH:
                break
        return found
