"""The rows of documents: storing an imported file, and loading the text again."""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats import Document, ReadOptions, Source
from hmmdesk.progress import Progress
from hmmdesk.project.corpus import Corpus, DocumentEntry, intern
from hmmdesk.project.state import TagState
from hmmdesk.project.tagset import NO_TAG, Tagset

# Sentences a step: small enough that no call keeps the GIL from the window for long.
_BATCH = 2000


@dataclass(frozen=True)
class Incoming:
    """A file that was read, and what the person said about it."""

    document: Document
    checked: bool
    """Whether its tags are already checked."""
    path: Path | None = None
    merges: Mapping[str, str] = field(default_factory=dict)
    """Tags that are slips, each with the tag to store in its place."""


@dataclass(frozen=True)
class Origin:
    path: Path
    digest: str
    present: bool
    """False if its import is undone."""


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def store_document(
    db: sqlite3.Connection, incoming: Incoming, name: str, tagset: Tagset, progress: Progress
) -> int:
    """Add a document after the others, and return its id."""
    document = incoming.document
    document_id = next_id(db, "document")
    db.execute(
        "INSERT INTO document (id, name, position)"
        " SELECT ?, ?, coalesce(max(position), 0) + 1 FROM document",
        (document_id, name),
    )
    (first_word,) = db.execute("SELECT next_word FROM project").fetchone()
    db.execute("UPDATE project SET next_word = next_word + ?", (len(document.words),))
    _store_source(db, document_id, first_word, incoming)

    tags, states = stored_tags(incoming, tagset, len(document.words))
    word_ids = np.arange(first_word, first_word + len(tags), dtype="<i4")
    spaces = document.space_after.astype(np.uint8)
    spans = [slice(*pair) for pair in pairwise([0, *document.lengths.cumsum().tolist()])]
    first_sentence = next_id(db, "sentence")
    for start in range(0, len(spans), _BATCH):
        progress(start / len(spans))
        batch = list(enumerate(spans[start : start + _BATCH], start))
        db.executemany(
            "INSERT INTO sentence VALUES (?, ?, ?, ?, ?, ?, NULL)",
            [
                (
                    first_sentence + position,
                    document_id,
                    position,
                    compact_json(document.words[span]),
                    word_ids[span].tobytes(),
                    spaces[span].tobytes(),
                )
                for position, span in batch
            ],
        )
        db.executemany(
            "INSERT INTO tagging (sentence, tags, states) VALUES (?, ?, ?)",
            [
                (first_sentence + position, tags[span].tobytes(), states[span].tobytes())
                for position, span in batch
            ],
        )
    return document_id


def stored_tags(
    incoming: Incoming, tagset: Tagset, words: int
) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
    """The tags and states that the document's first `words` words come in with."""
    ids: dict[str | None, int] = {tag.name: tag.id for tag in tagset}
    ids |= {slip: ids[tag] for slip, tag in incoming.merges.items() if tag in ids}
    tags = np.fromiter((ids.get(tag, NO_TAG) for tag in incoming.document.tags), "<i4", words)
    state = TagState.CHECKED if incoming.checked else TagState.UNCHECKED
    return tags, np.where(tags == NO_TAG, TagState.NONE, state).astype(np.uint8)


def next_id(db: sqlite3.Connection, table: str) -> int:
    """An id that no row of the table has ever had."""
    row = db.execute("SELECT seq FROM sqlite_sequence WHERE name = ?", (table,)).fetchone()
    return int(row[0]) + 1 if row else 1


def load_text(db: sqlite3.Connection) -> tuple[Corpus, NDArray[np.int32], NDArray[np.uint8]]:
    """The corpus, with each word's tag and state."""
    entries = []
    vocabulary: dict[str, int] = {}
    forms: list[NDArray[np.int32]] = [np.empty(0, np.int32)]
    starts = [0]
    sentence_ids: list[int] = []
    word_ids, spaces, tags, states = bytearray(), bytearray(), bytearray(), bytearray()
    first_ids = []
    moved: dict[int, bytes] = {}
    for document_id, name, path, file_digest, first_id in db.execute(
        "SELECT id, name, path, digest, first_word FROM document JOIN source ON document = id"
        " WHERE present ORDER BY position"
    ).fetchall():
        first_sentence, first_word = len(sentence_ids), starts[-1]
        rows = db.execute(
            "SELECT id, words, origins, word_ids, spaces, tags, states"
            " FROM sentence JOIN tagging ON sentence = id"
            " WHERE document = ? AND layer = 1 ORDER BY position",
            (document_id,),
        )
        while batch := rows.fetchmany(_BATCH):
            ids, texts, edited, *blobs = zip(*batch, strict=True)
            moved |= {at: one for at, one in enumerate(edited, len(sentence_ids)) if one}
            sentences = json.loads(f"[{','.join(texts)}]")
            forms.append(intern(list(chain.from_iterable(sentences)), vocabulary))
            sentence_ids += ids
            starts += (starts[-1] + np.cumsum([len(words) for words in sentences])).tolist()
            for whole, parts in zip((word_ids, spaces, tags, states), blobs, strict=True):
                whole.extend(b"".join(parts))
        first_ids.append(first_id)
        entries.append(
            DocumentEntry(
                document_id,
                name,
                path and Path(json.loads(path)),
                file_digest,
                range(first_sentence, len(sentence_ids)),
                range(first_word, starts[-1]),
            )
        )
    if not len(word_ids) == len(tags) == 4 * len(states) == 4 * len(spaces) == 4 * starts[-1]:
        raise ValueError("the words and their tags differ in number")
    places = np.frombuffer(word_ids, "<i4") - np.repeat(first_ids, [len(e.words) for e in entries])
    origins = np.column_stack([places, places]).astype(np.int32)
    for at, stored in moved.items():
        origins[starts[at] : starts[at + 1]] = np.frombuffer(stored, "<i4").reshape(-1, 2)
    corpus = Corpus(
        tuple(entries),
        list(vocabulary),
        np.concatenate(forms),
        np.frombuffer(word_ids, "<i4"),
        np.array(starts, np.int64),
        np.array(sentence_ids, np.int64),
        np.frombuffer(spaces, np.bool_),
        origins,
        db.execute("SELECT next_word FROM project").fetchone()[0],
        next_id(db, "sentence"),
    )
    return corpus, np.frombuffer(tags, "<i4"), np.frombuffer(states, np.uint8)


def load_origins(db: sqlite3.Connection) -> list[Origin]:
    """The files that were imported, undone ones and older ones first, without loading any text."""
    rows = db.execute(
        "SELECT path, digest, present FROM document JOIN source ON document = id"
        " WHERE path IS NOT NULL ORDER BY present, position"
    )
    return [Origin(Path(json.loads(path)), seen, bool(present)) for path, seen, present in rows]


def load_source(db: sqlite3.Connection, entry: DocumentEntry) -> Document:
    """The document just as it was imported."""
    options, *packed = db.execute(
        "SELECT options, words, tags, lengths, spaces, locators, extents, data"
        " FROM source WHERE document = ?",
        (entry.id,),
    ).fetchone()
    words, tags, lengths, spaces, locators, extents, data = map(zlib.decompress, packed)
    source = Source(
        data,
        ReadOptions(**json.loads(options)),
        np.frombuffer(locators, "<i8").reshape(len(spaces), len(locators) // 8 // len(spaces)),
        np.frombuffer(extents, "<i8").reshape(-1, 2),
    )
    return Document(
        entry.name,
        json.loads(words),
        json.loads(tags),
        np.frombuffer(lengths, "<i4"),
        np.frombuffer(spaces, np.bool_),
        source,
    )


def _store_source(
    db: sqlite3.Connection, document_id: int, first_word: int, incoming: Incoming
) -> None:
    document, source = incoming.document, incoming.document.source
    blobs = (
        compact_json(document.words).encode(),
        compact_json(document.tags).encode(),
        document.lengths.astype("<i4").tobytes(),
        document.space_after.astype(np.uint8).tobytes(),
        source.locators.astype("<i8").tobytes(),
        source.extents.astype("<i8").tobytes(),
        source.data,
    )
    db.execute(
        "INSERT INTO source VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (
            document_id,
            incoming.path and json.dumps(str(incoming.path.absolute())),
            digest(source.data),
            json.dumps(asdict(source.options)),
            first_word,
            *(zlib.compress(blob, 1) for blob in blobs),
        ),
    )


def compact_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
