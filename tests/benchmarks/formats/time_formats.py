"""Time reading and writing a million words in each format.

    python tests/benchmarks/formats/time_formats.py FILE [--words N] [--formats NAME...] [--cpu]

The file's sentences are repeated up to the size. "freeze" is the longest that another thread, such
as a window's, had to wait in any step.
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

from hmmdesk.formats import (
    FORMATS,
    Document,
    EditedText,
    ReadOptions,
    TaggedDocument,
    obstacle,
    other_columns,
    read_bytes,
    read_file,
    rewrite_source,
    write,
)
from hmmdesk.formats.core.writer import ExportJob, Sentence
from hmmdesk.formats.core.xml import escape
from hmmdesk.progress import unwatched

Result = TypeVar("Result")
STEPS = ("new", "read", "patch all", "obstacle", "rewrite", "columns")


def timed(work: Callable[[], Result], clock: Callable[[], float]) -> tuple[Result, float, float]:
    """The result, the seconds taken, and the longest wait of a thread that ticks beside it."""
    done = threading.Event()
    ticks = [clock()]

    def tick() -> None:
        while not done.wait(0.01):
            ticks.append(clock())

    ticker = threading.Thread(target=tick)
    ticker.start()
    try:
        result = work()
    finally:
        done.set()
        ticker.join()
    ticks.append(clock())
    return result, ticks[-1] - ticks[0], float(np.diff(ticks).max())


def as_text(sentence: Sentence) -> str:
    pairs = zip(sentence.words, sentence.space_after, strict=True)
    return "".join(word + " " * space for word, space in pairs) + "\n"


def as_tei(sentence: Sentence) -> str:
    pairs = zip(sentence.words, sentence.tags, strict=True)
    return f"<s>{' '.join(f'<w pos={tag!r}>{escape(word)}</w>' for word, tag in pairs)}</s>\n"


def new_file(document: Document, format: str) -> bytes:
    export = ExportJob([TaggedDocument(document, document.tags)], None, unwatched)
    if format == "text":
        return export.join(as_text)
    if format == "tei":
        return b"<TEI>%b</TEI>" % export.join(as_tei)
    return write(document, document.tags, format)


def with_splits(document: Document) -> EditedText:
    """A word is split in each of 100 sentences, throughout the document."""
    sentences = np.linspace(0, len(document.lengths) - 1, 100).astype(int)
    counts = np.ones(len(document.words), int)
    counts[np.cumsum(document.lengths)[sentences] - 1] = 2
    origins = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    lengths = document.lengths.copy()
    lengths[sentences] += 1
    spaces = document.space_after[origins] & np.append(np.diff(origins) > 0, True)
    words = [document.words[at] for at in origins.tolist()]
    return EditedText(words, lengths, spaces, np.column_stack([origins, origins]))


def main() -> None:
    parser = argparse.ArgumentParser(description="Time each format on a large document.")
    parser.add_argument("file", type=Path)
    parser.add_argument("--words", type=int, default=1_000_000)
    usual = [name for name, format in FORMATS.items() if format.exportable]
    parser.add_argument("--formats", nargs="+", default=[*usual, "tei", "text"])
    parser.add_argument("--cpu", action="store_true", help="count CPU time, on a busy machine")
    arguments = parser.parse_args()
    measured = partial(timed, clock=time.process_time if arguments.cpu else time.perf_counter)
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
    print(f"{len(large.words):,} words; seconds")
    print(f"{'format':9}" + "".join(f"{step:>10}" for step in (*STEPS, "freeze")))
    for format in arguments.formats:
        data, *making = measured(partial(new_file, large, format))
        document, *reading = measured(partial(read_bytes, data, "large"))
        edited = with_splits(document)
        works = [
            partial(write, document, ["Z"] * len(document.words)),
            partial(obstacle, document, edited),
            partial(rewrite_source, document, edited),
            partial(other_columns, document),
        ]
        times = [making, reading, *(measured(work)[1:] for work in works)]
        print(f"{format:9}" + "".join(f"{seconds:10.1f}" for seconds, _ in times), end="")
        freeze, step = max(zip((wait for _, wait in times), STEPS, strict=True))
        print(f"{freeze:10.2f} ({step})", flush=True)


if __name__ == "__main__":
    main()
