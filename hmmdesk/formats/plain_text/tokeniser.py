"""Cutting running text into words. Every character that is not a space ends up in one word."""

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import regex

from hmmdesk.formats.core.sentence_breaks import FINAL
from hmmdesk.progress import count_in_runs

UNSPACED = (
    r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tai_Tham}"
    r"\p{New_Tai_Lue}\p{Yi}\p{Javanese}\p{Balinese}ー]"
)
_UNSPACED_LETTER = rf"[{UNSPACED}&&[\p{{L}}\p{{M}}\p{{Nl}}]]"
# The tone letters and other spacing marks of the IPA, which Unicode counts as symbols.
_TONES = r"\u02c2-\u02ff\ua700-\ua721\ua789\ua78a"
_ATTACHED = r"[\p{M}\p{Cf}]"
_ADDRESS = (
    r"(?:[a-zA-Z]{2,8}://|www\.|mailto:)[^\s<>\"\p{Han}，。、،]*[\w/=#]"
    r"|[a-zA-Z0-9][\w.+-]{0,63}@[\w-]+(?:\.[\w-]+)*"
)
# Titles stand before a name, so their full stop never ends a sentence.
_TITLES = frozenset(
    "mr mrs ms dr prof st mt jr sr sra dra mme mlle rev gen col capt lt sgt sen gov vs cf".split()
)
_ABBREVIATIONS = _TITLES.union(
    "etc inc ltd corp dept approx vol pp ca bzw usw ggf nr jan feb aug sept oct nov dec".split()
)
_HYPHENS = ("-", "\u2010", "\u2011")
_COMPOUND = regex.compile(r"\p{L}[\w'’]*(?:[-\u2010\u2011]\p{L}[\w'’]*)+")
_HYPHENATING = 0.025
"""Where this share of the known words have a hyphen, the annotators keep all such words whole."""
_STOPPED = regex.compile(r"\W*(\p{L}[\p{L}\p{M}]{0,5})\.([,;:)]*)")
_DOTTED = regex.compile(r"(?:\p{L}\p{M}*){1,2}(?:\.(?:\p{L}\p{M}*){1,2})+")
_LONGEST_KNOWN = 16


def learn_abbreviations(chunks: Sequence[str]) -> set[str]:
    """Short words that this text always gives a full stop, and goes on after in lower case."""
    counts = count_in_runs(chunks)
    stopped = {c: m for c in counts if "." in c and (m := _STOPPED.fullmatch(c))}
    goes_on: Counter[str] = Counter()
    stops = small_after = 0
    for chunk, following in pairwise(chunks):
        if match := stopped.get(chunk):
            small = following[0].islower()
            stops += 1
            small_after += small
            goes_on[match[1]] += small or match[2][:1] in (",", ";")
    if small_after > 2 and small_after > stops / 3 and len(goes_on) > 5:
        # Sentences start in lower case here, so that is no evidence.
        return set()
    if not any(chunk[0].isupper() for chunk in counts):
        return set()
    total = Counter[str]()
    for chunk, match in stopped.items():
        total[match[1]] += counts[chunk]
    return {
        word
        for word, count in goes_on.items()
        if count >= total[word] / 3
        and (count > 1 or len(word) <= 3)
        and counts[word] + counts[word.lower()] + counts[word + ","] < total[word] / 3
    }


def never_ends_sentence(word: str) -> bool:
    is_initial = len(word) == 2 and word[0].isupper()
    return is_initial or word[:-1].lower() in _TITLES or word in ("e.g.", "i.e.")


class Tokeniser:
    """Cuts a chunk, which is what stands between two spaces."""

    def __init__(
        self, letters: str, known_words: Collection[str], abbreviations: set[str], segment: bool
    ) -> None:
        self._segments = segment
        self._known_words = known_words
        self._abbreviations = abbreviations
        self.segmented = False
        """Whether a script without spaces was met."""
        letters = "".join(letters.split()) + ("’" if "'" in letters else "")
        own = "".join(f"\\U{ord(letter):08x}" for letter in letters)
        letter = (
            rf"[[[\p{{L}}\p{{M}}\p{{N}}\p{{Cf}}\p{{Co}}_\ufffd{_TONES}]--{_UNSPACED_LETTER}]{own}]"
        )
        joint = r"['’·׳״]|(?<=\d)[.,:/٫٬](?=\d)|(?<=\p{Hebrew})\"(?=\p{Hebrew})"
        dotted = r"(?<=[a-zA-Z0-9])\.(?=[a-z]{2})|(?<=\b\p{L}{1,2})\.(?=\p{L}{1,2}\b)"
        self._pattern = regex.compile(
            rf"(?V1){_ADDRESS}"
            rf"|(?P<word>(?:(?<!\w)[@#](?=\p{{L}}))?{letter}+(?:(?:{joint}|{dotted}){letter}+)*)"
            rf"|(?P<unspaced>{_UNSPACED_LETTER}(?:{_UNSPACED_LETTER}|{_ATTACHED})*)"
            rf"|^[:;]-?[()DP]$|(?:\.{{2,}}|[{FINAL}--[.]]+|(?P<mark>[-*=_+~#<>`'—…])(?P=mark)+)"
            rf"{_ATTACHED}*|\X"
        )
        self._unspaced = regex.compile(rf"(?V1){_UNSPACED_LETTER}")

    def __call__(self, chunk: str) -> tuple[str, ...]:
        if chunk.isascii() and chunk.isalpha():
            return (chunk,)
        words: list[str] = []
        after_word = False
        for match in self._pattern.finditer(chunk):
            word = match[0]
            if match["unspaced"]:
                words += self._segment(word) if self._segments else [word]
            elif (word == "." and after_word and self._is_abbreviation(words[-1])) or (
                words and all(unicodedata.category(c) == "Cf" for c in word)
            ):
                words[-1] += word
            else:
                words.append(word)
            after_word = match["word"] is not None
        return tuple(self._rejoined(words) if self._known_words else words)

    def _rejoined(self, words: list[str]) -> Iterator[str]:
        """A hyphen does not split what the tagged text has, or would have, as one word."""
        start = 0
        while start < len(words):
            end = start + 1
            while end + 1 < len(words) and words[end] in _HYPHENS and end - start < _LONGEST_KNOWN:
                end += 2
            while end > start + 1 and not self._is_whole("".join(words[start:end])):
                end -= 2
            yield "".join(words[start:end])
            start = end

    def _is_whole(self, word: str) -> bool:
        is_usual = len(self._hyphenated) >= max(5, _HYPHENATING * len(self._known))
        return word.lower() in self._hyphenated or (is_usual and bool(_COMPOUND.fullmatch(word)))

    @cached_property
    def _hyphenated(self) -> frozenset[str]:
        return frozenset(word.lower() for word in self._known if _COMPOUND.fullmatch(word))

    def _is_abbreviation(self, word: str) -> bool:
        return (
            word in self._abbreviations
            or (
                word.lower() in _ABBREVIATIONS
                and (word.istitle() or word in ("etc", "vs", "cf", "pp"))
            )
            or (len(word) == 1 and word.isupper() and word != "I")
            or _DOTTED.fullmatch(word) is not None
            or (word + "." in self._known and word not in self._known)
        )

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self._known_words)

    @cached_property
    def knows_unspaced_words(self) -> bool:
        return any(len(word) > 1 and self._unspaced.match(word) for word in self._known)

    def _segment(self, run: str) -> list[str]:
        """The fewest pieces that are known words or single characters."""
        # A virama of Khmer or Myanmar stacks the next letter under this one.
        characters: list[str] = regex.findall(r"(?:\X(?<=[\u17d2\u1039]))*\X", run)
        self.segmented |= len(characters) > 1
        if not self.knows_unspaced_words:
            return characters
        costs, firsts = [0], [0]
        for end in range(1, len(characters) + 1):
            piece = characters[end - 1]
            best = (costs[-1] + (2 if piece in self._known else 3), end - 1)
            for start in range(end - 2, max(-1, end - _LONGEST_KNOWN - 1), -1):
                piece = characters[start] + piece
                if piece in self._known:
                    best = min(best, (costs[start] + 2, start))
            costs.append(best[0])
            firsts.append(best[1])
        words, end = [], len(characters)
        while end:
            words.append("".join(characters[firsts[end] : end]))
            end = firsts[end]
        return words[::-1]
