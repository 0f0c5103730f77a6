"""Time reading and writing a million words in each format.

    python tests/formats/time_formats.py TAGGED_FILE [--words N] [--formats NAME...]

The file's sentences are repeated up to the size. "freeze" is the longest that another thread, such
as a window's, had to wait during the reading or the patching.
"""

import argparse
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from hmmdesk.formats import FORMATS, Document, ReadOptions, read_bytes, read_file, write
from hmmdesk.formats.rendering import Export, Sentence
from hmmdesk.formats.xml.markup import escape
from hmmdesk.progress import unwatched

Result = TypeVar("Result")


def timed(work: Callable[[], Result]) -> tuple[Result, float, float]:
    """The result, the seconds taken, and the longest wait of a thread that ticks beside it."""
    done = threading.Event()
    ticks = [time.perf_counter()]

    def tick() -> None:
        while not done.wait(0.01):
            ticks.append(time.perf_counter())

    ticker = threading.Thread(target=tick)
    ticker.start()
    try:
        result = work()
    finally:
        done.set()
        ticker.join()
    ticks.append(time.perf_counter())
    return result, ticks[-1] - ticks[0], float(np.diff(ticks).max())


def as_text(sentence: Sentence) -> str:
    pairs = zip(sentence.words, sentence.space_after, strict=True)
    return "".join(word + " " * space for word, space in pairs) + "\n"


def as_tei(sentence: Sentence) -> str:
    pairs = zip(sentence.words, sentence.tags, strict=True)
    return f"<s>{' '.join(f'<w pos={tag!r}>{escape(word)}</w>' for word, tag in pairs)}</s>\n"


def new_file(document: Document, format: str) -> bytes:
    export = Export([(document, document.tags)], None, unwatched)
    if format == "text":
        return export.join(as_text)
    if format == "tei":
        return b"<TEI>%b</TEI>" % export.join(as_tei)
    return write(document, document.tags, format)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time each format on a large document.")
    parser.add_argument("file", type=Path)
    parser.add_argument("--words", type=int, default=1_000_000)
    usual = [name for name, format in FORMATS.items() if format.exportable]
    parser.add_argument("--formats", nargs="+", default=[*usual, "tei", "text"])
    arguments = parser.parse_args()
    seed = read_file(arguments.file)
    times = -(-arguments.words // len(seed.words))
    large = replace(
        seed,
        words=seed.words * times,
        tags=seed.tags * times,
        lengths=np.tile(seed.lengths, times),
        space_after=np.tile(seed.space_after, times),
        source=replace(seed.source, options=ReadOptions("text")),
    )
    print(f"{len(large.words):,} words; seconds\nformat      new   read  patch all  freeze")
    for format in arguments.formats:
        data, making, _ = timed(partial(new_file, large, format))
        document, reading, freeze = timed(partial(read_bytes, data, "large"))
        patching = second_freeze = 0.0
        if FORMATS[format].in_place:
            _, patching, second_freeze = timed(partial(write, document, ["Z"] * len(large.words)))
        worst = max(freeze, second_freeze)
        print(f"{format:9}{making:6.1f} {reading:6.1f} {patching:10.1f} {worst:7.2f}", flush=True)


if __name__ == "__main__":
    main()
