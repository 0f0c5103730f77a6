"""Where sentences end, in files that do not say."""

from collections.abc import Sequence

import numpy as np
import regex

from hmmdesk.formats.core.spans import Mask, Memo
from hmmdesk.limits import MAX_FOUND_SENTENCE, MAX_MARKED_SENTENCE

# Unicode's list leaves out the Greek question mark and the Tibetan shad.
FINAL = r"[\p{Sentence_Terminal}\u037e\u0f0d\u0f0e]"
CLOSING = r"[\p{Pe}\p{Pf}]"
SENTENCE_ELEMENTS = ("s", "sentence", "sent", "satz", "utterance", "utt", "u")
"""The usual names of a sentence in markup, the surest first."""
BLOCK_ELEMENTS = (
    *("p", "para", "paragraph", "ab", "head", "title", "item", "cell", "lg", "sp", "u"),
    *("div", "section", "chapter", "article", "body", "text", "doc", "document", "file", "corpus"),
)
"""Elements that no sentence crosses."""
_FINAL_WORD = regex.compile(rf"{FINAL}+(?:{CLOSING}|['\"])*")
_CLOSING_WORD = regex.compile(rf"{CLOSING}+|''|-R[RSC]B-")
_PAUSE = regex.compile(r"\p{Terminal_Punctuation}+")


def is_final(word: str) -> bool:
    return _FINAL_WORD.fullmatch(word) is not None


def complete_breaks(words: Sequence[str], opens: Mask, marked: bool) -> Mask:
    """Add to the words that open a sentence by the file's own marks.

    If those are not `marked` as sentences, they are paragraphs or nothing, and are broken further.
    """
    opens = opens.copy()
    opens[0] = True
    for start, end in _longer_than(opens, MAX_MARKED_SENTENCE if marked else 1):
        _break_at_punctuation(words, opens, start, end)
        cut_long(words[start:end], opens[start:end])
    return opens


def cut_long(words: Sequence[str], opens: Mask) -> None:
    """Cut what is too long to read, after a comma or the like if one is near."""
    for start, end in _longer_than(opens, MAX_FOUND_SENTENCE):
        while end - start > MAX_FOUND_SENTENCE:
            latest = min(start + MAX_FOUND_SENTENCE, end - MAX_FOUND_SENTENCE // 10)
            places = range(latest, start + MAX_FOUND_SENTENCE // 3, -1)
            start = next((at for at in places if _PAUSE.fullmatch(words[at - 1])), latest)
            opens[start] = True


def _longer_than(opens: Mask, limit: int) -> list[tuple[int, int]]:
    edges = np.append(np.flatnonzero(opens), len(opens))
    long = np.flatnonzero(np.diff(edges) > limit)
    return list(zip(edges[long].tolist(), edges[long + 1].tolist(), strict=True))


def _break_at_punctuation(words: Sequence[str], opens: Mask, start: int, end: int) -> None:
    final = Memo(is_final)
    ended = quoting = False
    for index in range(start, end):
        word = words[index]
        if final[word]:
            ended = True
        elif ended and not (_CLOSING_WORD.fullmatch(word) or (quoting and word == '"')):
            opens[index], ended = True, False
        if word == '"':
            quoting = not quoting
