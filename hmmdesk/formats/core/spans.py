"""Many stretches of a text at once: arrays of starts and ends, and the strings between them."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import Progress, unwatched

Offsets = NDArray[np.int64]
Mask = NDArray[np.bool_]
Given = TypeVar("Given")
Value = TypeVar("Value")
Scalar = TypeVar("Scalar", bound=np.generic)

LINE_START = rb"(?<![^\r\n])"
"""For patterns. Their own `^` does not follow a CR."""
LINE_END = re.compile(rb"\r*\n|\r")

BATCH = 50_000
"""How many items one call handles, so that a window's thread soon gets its turn."""

_CACHED = 1 << 19
_GATHERED = 1 << 22
_UNSAFE = dict.fromkeys([0, 127, *range(0xD800, 0xE000)], "\ufffd") | dict.fromkeys(b"\t\n\r", " ")


class Memo(dict[Given, Value]):
    """Converts each distinct value once, and hands out the same object for it afterwards."""

    def __init__(self, convert: Callable[[Given], Value]) -> None:
        self._convert = convert

    def __missing__(self, key: Given) -> Value:
        value = self[key] = self._convert(key)
        return value


def mapped(convert: Callable[[Given], Value], items: Sequence[Given]) -> list[Value]:
    """`list(map(...))` in batches: with a built-in function, that never lets another thread run."""
    values: list[Value] = []
    for first in range(0, len(items), BATCH):
        values += map(convert, items[first : first + BATCH])
    return values


def clean_word(raw: str) -> str:
    """One line of valid Unicode. Empty if there is no word."""
    if raw.isprintable():
        return raw.strip()
    return raw.strip("\0\x1a\ufeff").translate(_UNSAFE).strip()


def clean_tag(raw: str) -> str | None:
    tag = clean_word(raw)
    return None if tag in ("", "_") else tag


def positions(body: bytes, wanted: bytes) -> Offsets:
    """Where any of the `wanted` bytes stands."""
    buffer = np.frombuffer(body, np.uint8)
    found = [np.empty(0, np.int64)]
    for start in range(0, len(buffer), _CACHED):
        piece = buffer[start : start + _CACHED]
        hits = piece == wanted[0]
        for byte in wanted[1:]:
            hits |= piece == byte
        found.append(np.flatnonzero(hits) + start)
    return np.concatenate(found)


def runs(places: Offsets) -> tuple[Offsets, Offsets]:
    """The starts and ends of the runs of neighbouring places."""
    if not len(places):
        return places, places
    gaps = np.flatnonzero(np.diff(places) > 1)
    return places[np.append(0, gaps + 1)], places[np.append(gaps, -1)] + 1


def bytes_at(body: bytes, places: Offsets) -> NDArray[np.uint8]:
    return np.frombuffer(body or b"\0", np.uint8).take(places, mode="clip")


def line_spans(body: bytes) -> tuple[Offsets, Offsets]:
    """The lines without their ends, which may be LF, CR, CRLF or a twice converted CR CR LF."""
    stops = positions(body, b"\n")
    ends = stops
    if b"\r" in body:
        returns = positions(body, b"\r")
        firsts, afters = runs(returns)
        before_feed = bytes_at(body, afters) == 10
        ends = stops.copy()
        ends[np.searchsorted(stops, afters[before_feed])] = firsts[before_feed]
        alone = returns[np.repeat(~before_feed, afters - firsts)]
        if len(alone):
            stops, ends = np.sort(np.append(stops, alone)), np.sort(np.append(ends, alone))
    starts, ends = np.append(0, stops + 1), np.append(ends, len(body))
    return (starts[:-1], ends[:-1]) if starts[-1] == len(body) else (starts, ends)


def trim(
    body: bytes, starts: Offsets, ends: Offsets, blank: bytes = b" "
) -> tuple[Offsets, Offsets]:
    """The spans without the blanks at either end."""
    is_blank = np.zeros(256, np.bool_)
    is_blank[list(blank)] = True
    starts, ends = starts.copy(), ends.copy()
    for edge, look, move in ((ends, -1, -1), (starts, 0, 1)):
        rest = np.flatnonzero(is_blank[bytes_at(body, edge + look)] & (starts < ends))
        while len(rest) > 50:
            edge[rest] += move
            rest = rest[is_blank[bytes_at(body, edge[rest] + look)] & (starts[rest] < ends[rest])]
        strip = bytes.lstrip if move > 0 else bytes.rstrip
        for index in rest.tolist():
            piece = body[starts[index] : ends[index]]
            edge[index] += move * (len(piece) - len(strip(piece, blank)))
    return starts, ends


def strings(
    body: bytes,
    starts: Offsets,
    ends: Offsets,
    convert: Callable[[str], Value],
    progress: Progress = unwatched,
) -> list[Value]:
    """Each span's text, converted. Equal texts give the same object."""
    memo = Memo(convert)
    values: list[Value] = []
    for first in range(0, len(starts), BATCH):
        progress(first / len(starts))
        batch = slice(first, first + BATCH)
        values.extend(map(memo.__getitem__, _decode(body, starts[batch], ends[batch])))
    return values


def _decode(body: bytes, starts: Offsets, ends: Offsets) -> list[str]:
    sizes = ends - starts + 1
    stops = np.cumsum(sizes)
    if stops[-1] < _GATHERED:
        # One gather, one decode and one split do the work of a slice and a decode a word.
        joined = bytes_at(body, np.repeat(starts - stops + sizes, sizes) + np.arange(stops[-1]))
        joined[stops - 1] = 10
        texts = joined[:-1].tobytes().decode("utf-8", "replace").split("\n")
        if len(texts) == len(starts):
            return texts
    spans = zip(starts.tolist(), ends.tolist(), strict=True)
    return [body[start:end].decode("utf-8", "replace") for start, end in spans]


def mapped_array(
    convert: Callable[[Given], int], items: Sequence[Given], dtype: type[Scalar]
) -> NDArray[Scalar]:
    """As `mapped`, for numbers."""
    values = np.empty(len(items), dtype)
    for first in range(0, len(items), BATCH):
        values[first : first + BATCH] = np.fromiter(
            map(convert, items[first : first + BATCH]), dtype
        )
    return values


def present(values: Sequence[object]) -> Mask:
    """Which of the values are neither empty nor `None`."""
    return mapped_array(bool, values, np.bool_)


def edges_of(lengths: NDArray[np.int32]) -> Offsets:
    return np.append(0, np.cumsum(lengths, dtype=np.int64))
