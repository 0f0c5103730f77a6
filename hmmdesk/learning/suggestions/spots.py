"""Going through the text's values in order: down a word's lines, then on to the next word."""

from collections.abc import Callable, Container, Sequence
from functools import cache
from typing import NamedTuple

from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.project.state.layers import FIRST


class Spot(NamedTuple):
    word: int
    line: int
    """The id of a layer."""


def next_spot(
    suggestions: Suggestions,
    start: Spot,
    is_wanted: Callable[[Spot], bool],
    next_on: Callable[[int], int | None],
    *,
    forward: bool = True,
) -> Spot | None:
    """The nearest that is wanted. `next_on` gives a line's nearest word, going round at the end."""
    sign, words = 1 if forward else -1, suggestions.state.corpus.word_count
    lines = suggestions.lines[::sign]
    beyond = lines[lines.index(start.line) + 1 :] if start.line in lines else []
    if own := next(filter(is_wanted, (Spot(start.word, line) for line in beyond)), None):
        return own
    found = (Spot(word, line) for line in lines if (word := next_on(line)) is not None)
    return min(found, key=lambda spot: (sign * (spot.word - start.word) - 1) % words, default=None)


def next_doubtful_spot(suggestions: Suggestions, start: Spot, forward: bool) -> Spot | None:
    def is_doubtful(spot: Spot) -> bool:
        return spot.line in suggestions.doubtful_lines(spot.word)

    def next_on(line: int) -> int | None:
        word = nearest()
        return word if word is not None and is_doubtful(Spot(word, line)) else None

    nearest = cache(lambda: suggestions.next_doubtful(start.word, forward))
    return next_spot(suggestions, start, is_doubtful, next_on, forward=forward)


def line_to_stay_on(
    line: int, doubtful: Sequence[int], shown: Container[int], *, by_tag: bool
) -> int | None:
    """After a decision on one `line` of a word, or `None` if the cursor goes on to the next word.

    `doubtful` are the lines below it that are, and `shown` those that show any value. After a tag,
    the digits offer whole analyses, unless there is nothing to offer.
    """
    if not doubtful or (line == FIRST and not by_tag):
        return None
    return FIRST if line == FIRST and doubtful[0] in shown else doubtful[0]
