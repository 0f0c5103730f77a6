"""Plain text. Locators and extents count the characters of the decoded text."""

import re
from collections.abc import Callable
from itertools import chain
from typing import Literal

import numpy as np
import regex

from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.sentence_breaks import CLOSING, cut_long, is_final
from hmmdesk.formats.core.spans import BATCH, Mask, Memo, Offsets, mapped_array
from hmmdesk.formats.plain_text.tokeniser import (
    UNSPACED,
    Tokeniser,
    learn_abbreviations,
    never_ends_sentence,
)
from hmmdesk.translation import tr

LineUnit = Literal["unknown", "paragraphs", "sentences"]

_INVISIBLE = re.compile("[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u200b\ufeff]")
_LONE_MARKS = re.compile("(?<!\\S)[\u200c-\u200f\u202a-\u202e\u2066-\u2069\u061c]+(?!\\S)")
_SPACE = re.compile(r"(?<!\r)\s")
_LINE_ENDS = "\n\r\v\f\x85\u2028\u2029"
_CLOSING = regex.compile(rf"(?:{CLOSING}|['\"“‘])+")
_UNSPACED = regex.compile(UNSPACED)
_PIECE = 1 << 18
_WIDEST_WRAP = 135


def read(reading: Reading) -> Found:
    return read_running_text(reading, reading.body.decode("utf-8", "replace"))


def read_running_text(reading: Reading, text: str, lines: LineUnit = "unknown") -> Found:
    """`lines` says what a line of the text is, where the format tells."""
    options = reading.options
    chunks, starts_of_ink, line_ends = _scan(reading, text)
    if options.tokenised:
        words = chunks
    else:
        # Writers of Khmer, Thai and Burmese often mark each word with a zero-width space.
        marked = text.count("\u200b") > max(1, len(text) / 15)
        abbreviations = learn_abbreviations(chunks)
        tokeniser = Tokeniser(options.letters, reading.known_words, abbreviations, not marked)
        words = _tokenise(reading, chunks, tokeniser)
    if not words:
        raise reading.no_words()
    reading.was_cut = True
    sizes = mapped_array(len, words, np.int64)
    stops = np.cumsum(sizes)
    starts, ends = starts_of_ink[stops - sizes], starts_of_ink[stops - 1] + 1
    space_after = np.append(starts[1:] > ends[:-1], True)
    if "\u200b" in text:
        gaps = np.flatnonzero(starts[1:] == ends[:-1] + 1)
        space_after[gaps] = [text[end] != "\u200b" for end in ends[gaps].tolist()]
    lines_before = np.diff(np.searchsorted(line_ends, starts), prepend=-2)
    reading.progress(0.8)
    if options.sentence_per_line or lines == "sentences":
        opens = lines_before > 0
    else:
        opens = _after_punctuation(words, space_after, lines_before)
        by_line = (
            lines == "paragraphs"
            or np.count_nonzero(opens) + 1 < np.count_nonzero(lines_before) / 6
        )
        if by_line or not any(map(Memo(is_final).__getitem__, words)):
            opens |= lines_before > 0
        else:
            opens |= _unwrapped(words, starts, ends, lines_before)
        opens[0] = True
        cut_long(words, opens)
    for index in np.flatnonzero((lines_before[1:] == 1) & ~opens[1:]).tolist():
        # A line break in a script without spaces is no space.
        if _UNSPACED.match(words[index]) and _UNSPACED.match(words[index + 1]):
            space_after[index] = False
    tags: list[str | None] = [None] * len(words)
    return Found(words, tags, opens, starts[:, None], starts, ends, space_after)


def _scan(reading: Reading, text: str) -> tuple[list[str], Offsets, Offsets]:
    """The chunks between spaces, the place of each of their characters, and the line ends."""
    is_space = np.array([chr(code).isspace() for code in range(0x3002)])
    same = Memo[str, str](str)
    chunks: list[str] = []
    ink, line_ends = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    start = 0
    while start < len(text):
        reading.progress(0.3 * start / len(text))
        gap = _SPACE.search(text, start + _PIECE)
        end = gap.start() if gap else len(text)
        piece = (
            _INVISIBLE.sub(" ", text[start:end]).replace("\r\r\n", "  \n").replace("\r\n", " \n")
        )
        if not piece.isascii():
            piece = _LONE_MARKS.sub(lambda marks: " " * len(marks[0]), piece)
        codes = np.frombuffer(piece.encode("utf-32-le"), np.uint32)
        spaces = is_space.take(codes, mode="clip")
        places = np.flatnonzero(spaces)
        ink.append(np.flatnonzero(~spaces) + start)
        line_ends.append(places[np.isin(codes[places], [*map(ord, _LINE_ENDS)])] + start)
        chunks += map(same.__getitem__, piece.split())
        start = end
    return chunks, np.concatenate(ink), np.concatenate(line_ends)


def _tokenise(reading: Reading, chunks: list[str], tokeniser: Tokeniser) -> list[str]:
    same = Memo[str, str](str)
    cut = Memo[str, tuple[str, ...]](lambda chunk: tuple(map(same.__getitem__, tokeniser(chunk))))
    words: list[str] = []
    for first in range(0, len(chunks), BATCH // 10):
        reading.progress(0.3 + 0.5 * first / len(chunks))
        words += chain.from_iterable(map(cut.__getitem__, chunks[first : first + BATCH // 10]))
    if tokeniser.segmented:
        how = (
            tr(
                "text in a script without spaces was segmented by the project's known words, and "
                "else by character."
            )
            if tokeniser.knows_unspaced_words
            else tr("text in a script without spaces was segmented by character.")
        )
        advice = tr("If its words are already spaced, choose 'already tokenised' (--tokenised).")
        reading.note(f"{how} {advice}")
    return words


def _where(words: list[str], test: Callable[[str], bool]) -> list[int]:
    hits = mapped_array(Memo(test).__getitem__, words, np.bool_)
    places: list[int] = np.flatnonzero(hits).tolist()
    return places


def _after_punctuation(words: list[str], space_after: Mask, lines_before: Offsets) -> Mask:
    opens = np.zeros(len(words), np.bool_)
    spaced = space_after.tolist()
    stops = _where(words, lambda word: is_final(word) or word[-1] in ".…")
    # Where sentences do not start with capitals, a small letter says nothing.
    after = [words[at + 1][0] for at in stops if at + 1 < len(words) and words[at] == "."]
    capitals = sum(map(str.isupper, after)) >= sum(map(str.islower, after))
    for at in stops:
        word, start = words[at], at + 1
        while start < len(words) and _closes(words[start], spaced[start - 1], spaced[start]):
            start += 1
        if start == len(words) or is_final(words[start]) or words[start] in ",;:،，":
            continue
        following = words[start][0]
        if word.isascii() and not spaced[start - 1] and not _UNSPACED.match(following):
            opens[start] = following.isupper() and is_final(word) and words[at - 1].islower()
        elif not is_final(word) or word.startswith(".."):
            opens[start] = following.isupper() and not never_ends_sentence(word)
        elif (
            word == "."
            and at
            and words[at - 1].isdecimal()
            and (lines_before[at - 1] or opens[at - 1])
        ):
            continue  # The number of an item in a list.
        else:
            quoted = start > at + 1 or word != "." or words[at - 1].isdecimal()
            opens[start] = not (following.islower() and capitals and quoted)
    return opens


def _closes(word: str, space_before: bool, space_after: bool) -> bool:
    if not _CLOSING.fullmatch(word):
        return False
    if word == "’" and space_before and not space_after:
        return False  # An apostrophe that opens the next word.
    if word[0] in "'\"“‘»":
        return (not space_before and (space_after or word[0] not in "“‘")) or (
            word == "»" and space_after
        )
    return True


def _unwrapped(words: list[str], starts: Offsets, ends: Offsets, lines_before: Offsets) -> Mask:
    """The line breaks that end a heading, an item or a paragraph, not just a full line."""
    opens = lines_before > 1
    firsts = np.flatnonzero(lines_before)
    widths = ends[np.append(firsts[1:], len(words)) - 1] - starts[firsts]
    full = float(np.percentile(widths, 90))
    for first, width in zip(firsts[1:].tolist(), widths.tolist(), strict=False):
        word = words[first]
        runs_on = word[0].islower() or words[first - 1] in ",،，、"
        filled = full <= _WIDEST_WRAP and width + len(word) >= 0.7 * full
        opens[first] |= not (runs_on or filled) or word in "•*–—"
    return opens
