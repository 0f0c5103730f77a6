"""The engine's inputs: words and their tags, as flat arrays."""

import struct
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from operator import itemgetter

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.numerics.arrays import offsets_of

MAX_TAGS = 2000
_RUN = 1024


def number(strings: Sequence[str]) -> tuple[dict[str, int], NDArray[np.int32]]:
    """Number the distinct strings in order of appearance: the numbers, and that of each string."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    codes = np.empty(len(strings), np.int32)
    # `itemgetter` and `struct` loop in C, a quarter faster than `np.fromiter` over a `map`.
    # The runs overlap by one, since `itemgetter` gives no tuple for a single key.
    for at in range(0, len(strings) - 1, _RUN):
        run = strings[at : at + _RUN + 1]
        struct.pack_into(f"{len(run)}i", codes.data, 4 * at, *itemgetter(*run)(numbers))
    if len(strings) == 1:
        codes[0] = numbers[strings[0]]
    numbers.default_factory = None
    return numbers, codes


@dataclass(frozen=True, eq=False)
class Text:
    """Sentences of words. The arrays must not change afterwards."""

    vocabulary: Sequence[str]
    """Distinct forms as written. Their order, and forms that do not occur, change no result."""
    words: NDArray[np.int32]
    """(words,): indices into `vocabulary`."""
    starts: NDArray[np.int64]
    """(sentences + 1,): offsets into `words`."""

    @staticmethod
    def encode(words: Sequence[str], lengths: ArrayLike) -> "Text":
        """The text of `words`, cut into sentences of the given `lengths`."""
        sizes = np.asarray(lengths, np.int64)
        if sizes.sum() != len(words) or (sizes < 0).any():
            raise ValueError(
                f"The sentence lengths do not add up to the number of words, {len(words)}."
            )
        numbers, codes = number(words)
        return Text(list(numbers), codes, offsets_of(sizes))

    @cached_property
    def lengths(self) -> NDArray[np.int64]:
        """(sentences,): the number of words in each."""
        return np.diff(self.starts)


@dataclass(frozen=True, eq=False)
class Labels:
    """The stored tags of a text's words."""

    tagset: tuple[str, ...]
    """It may include tags that no word has yet."""
    tags: NDArray[np.int16]
    """(words,): indices into `tagset`, -1 for none."""
    checked: NDArray[np.bool_]
    """(words,): a checked tag trains fully and clamps; another trains weakly and never clamps."""
    corrected: NDArray[np.bool_] | None = None
    """(words,): the checked tags that were chosen against a suggestion, if that is known."""
    closed: frozenset[str] = frozenset()
    """The tags that are not to be suggested for a word that has never had them."""

    @staticmethod
    def encode(tags: Sequence[str | None], tagset: Sequence[str] | None = None) -> "Labels":
        """Checked tags, `None` for none. The tagset defaults to the tags that occur, sorted."""
        if tagset is None:
            tagset = sorted(tag for tag in set(tags) if tag is not None)
        check_tag_count(len(tagset))
        numbers: dict[str | None, int] = {tag: index for index, tag in enumerate(tagset)}
        numbers[None] = -1
        try:
            codes = np.fromiter(map(numbers.__getitem__, tags), np.int16, len(tags))
        except KeyError as error:
            raise ModelError(f"The tag {error} is not in the tagset.") from None
        return Labels(tuple(tagset), codes, codes >= 0)

    @staticmethod
    def blank(words: int, tagset: Sequence[str] = ()) -> "Labels":
        """No tag on any of `words` words."""
        return Labels(tuple(tagset), np.full(words, -1, np.int16), np.zeros(words, np.bool_))

    def clamps(self, words: NDArray[np.int64] | slice = slice(None)) -> NDArray[np.int16]:
        """The checked tag of each of `words`, or -1."""
        return np.where(self.checked[words], self.tags[words], np.int16(-1))


def check_tag_count(tags: int) -> None:
    """Refuse a tagset whose tables would not fit in memory."""
    if tags > MAX_TAGS:
        raise ModelError(
            f"There are {tags:,} different tags, and a model takes at most {MAX_TAGS:,}. "
            "Check that the right column was chosen for the tags."
        )
