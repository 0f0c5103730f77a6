"""Copying an open project: with SQLite's help where the file allows, else from memory."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from hmmdesk.disk import put_in_place
from hmmdesk.errors import FileError, file_error
from hmmdesk.formats import ReadOptions, read_bytes
from hmmdesk.progress import Progress, step, unwatched
from hmmdesk.project.database import connection
from hmmdesk.project.database.document_rows import store_source, store_tally, store_text
from hmmdesk.project.database.file import ProjectFile
from hmmdesk.project.database.layer_rows import store_layer
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.sources import PackedSource, compact_json, unpacks
from hmmdesk.translation import tr


class Copying:
    """Begun on the project's own thread, which it holds only briefly, and finished on any."""

    def __init__(self, file: ProjectFile, target: Path, *, history: bool) -> None:
        self.target = target
        self.has_history = False
        self.damage: connection.Damaged | None = None
        """Set if the copy showed that the project's own file is damaged."""
        self.lost_sources: list[str] = []
        """The documents whose imported file was damaged, so that the copy has only their words."""
        self._source, self._stamp = file.path, file.stamp or ""
        self._temporary = target.with_name(f".{target.name[:40]}.{os.urandom(4).hex()}.tmp")
        if history:
            with suppress(FileError), file.transaction(write=False) as db:
                self._copy_pages(db)

    def finish(self, state: ProjectState, uuid: str, progress: Progress = unwatched) -> None:
        """`state` is the project's when the copy was begun. It is written if need be."""
        with self._cleaning_up():
            if self.has_history:
                self._verify()
            if not self.has_history:
                self._temporary.unlink(missing_ok=True)
                state, self.lost_sources = _with_stand_ins(state)
                _write_state(self._temporary, self.target, state, uuid, self._stamp, progress)
            progress(1)
            put_in_place(self._temporary, self.target)

    def finish_as_it_is(self) -> None:
        """For a file that has not been loaded, and so has no state to fall back on."""
        with self._cleaning_up():
            if not self.has_history:
                raise FileError(self.target, tr("the backup could not be written."))
            put_in_place(self._temporary, self.target)

    @contextmanager
    def _cleaning_up(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise file_error(self.target, error) from error
        finally:
            with suppress(OSError):
                self._temporary.unlink(missing_ok=True)

    def _copy_pages(self, db: sqlite3.Connection) -> None:
        # Whether the fault is the source's or the target's, writing from memory will tell.
        with suppress(sqlite3.Error), closing(sqlite3.connect(self._temporary)) as copy:
            copy.execute("PRAGMA journal_mode=OFF")
            copy.execute("PRAGMA synchronous=OFF")
            db.backup(copy)
            self.has_history = True

    def _verify(self) -> None:
        """A damaged project must not push the sound backups out."""
        try:
            with (
                connection.explained(self._source),
                connection.decoding(self._source),
                closing(sqlite3.connect(self._temporary)) as copy,
            ):
                connection.check(copy, self._source)
                for row in copy.execute("SELECT words, tags, locators, data FROM source"):
                    if not all(map(unpacks, row)):
                        raise connection.Damaged(self._source)
        except connection.Damaged as damage:
            self.has_history, self.damage = False, damage


def _with_stand_ins(state: ProjectState) -> tuple[ProjectState, list[str]]:
    """Each damaged source is replaced by a file of its document's words. Returns their names."""
    corpus = state.corpus
    entries, origins, names = list(corpus.documents), corpus.origins.copy(), []
    for at, entry in enumerate(corpus.documents):
        if entry.source is None or entry.source.is_sound:
            continue
        sentences = (corpus.spell(corpus.words_of(sentence)) for sentence in entry.sentences)
        lines = (compact_json({"tokens": one, "tags": [None] * len(one)}) for one in sentences)
        words = read_bytes("\n".join(lines).encode(), entry.name, ReadOptions(format="jsonl"))
        entries[at] = replace(entry, source=PackedSource.of(words, entry.source.first_word))
        origins[entry.words.start : entry.words.stop] = np.arange(len(words.words))[:, None]
        names.append(entry.name)
    return replace(state, corpus=replace(corpus, documents=tuple(entries), origins=origins)), names


def _write_state(
    path: Path, name: Path, state: ProjectState, uuid: str, stamp: str, progress: Progress
) -> None:
    """A project that holds the present work, and nothing of how it came about."""
    corpus = state.corpus
    try:
        with closing(connection.create(path)) as db, connection.transaction(db, path, write=True):
            db.execute(
                "UPDATE project SET uuid = ?, revision = ?, next_word = ?",
                (uuid, state.revision, corpus.next_word),
            )
            store_tally(db, state)
            db.execute("INSERT INTO sitting VALUES (?, ?)", (stamp, state.revision))
            for at, entry in enumerate(corpus.documents):
                assert entry.source is not None
                store_source(db, entry.id, entry.name, entry.path, entry.digest, entry.source)
                store_text(db, state, entry, step(progress, at, len(corpus.documents)))
            for layer in state.layers:
                gone = [row for row in layer.marks.rows() if corpus.find(row[0]) is None]
                store_layer(db, replace(layer, marks=layer.marks.swap(gone, ())))
    except FileError as error:
        raise FileError(name, error.cause) from error
