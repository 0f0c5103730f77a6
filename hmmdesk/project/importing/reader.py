"""Reading a file in the way that a project or model has read its files so far."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats import (
    ChoiceNeeded,
    ColumnChoice,
    Document,
    ReadOptions,
    Unit,
    read_bytes,
    read_file,
)
from hmmdesk.progress import Progress, unwatched
from hmmdesk.project.database.connection import is_project
from hmmdesk.project.importing.actions import UD_LAYERS, remember_reading
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Pasted:
    """Text that comes from no file."""

    name: str
    text: str


@dataclass(frozen=True)
class Reader:
    settings: ProjectSettings = ProjectSettings()  # noqa: RUF009 (frozen)
    known_words: Collection[str] = ()
    """What splits text in a script without spaces."""

    @classmethod
    def of(cls, state: ProjectState) -> "Reader":
        corpus = state.corpus
        tagged = np.flatnonzero(np.bincount(corpus.forms[state.states > 0])).tolist()
        known = {corpus.vocabulary[form] for form in tagged}
        return cls(state.settings, known.union(state.settings.word_list or ()))

    def after(self, document: Document) -> "Reader":
        """The reader for the files that follow this one."""
        known = {*self.known_words, *compress(document.words, document.tags)}
        return Reader(remember_reading(self.settings, [document]), known)

    def usual(self, asked: ReadOptions | None = None) -> ReadOptions:
        """The options asked for, with the remembered way of tokenising unless another is asked."""
        asked = asked or ReadOptions()
        return replace(
            asked,
            letters=asked.letters or self.settings.letters,
            sentence_per_line=asked.sentence_per_line or self.settings.sentence_per_line,
            tokenised=asked.tokenised or self.settings.tokenised,
        )

    def read(
        self, origin: Path | Pasted, options: ReadOptions, progress: Progress = unwatched
    ) -> Document:
        """Unless they are asked for, take the earlier files' unit and columns where they exist."""
        options = replace(options, unit=options.unit or self.settings.unit)
        if options.column is None and self.settings.layer in UD_LAYERS:
            options = replace(options, column=self.settings.layer)
        try:
            document = self._read(origin, options, progress)
        except ChoiceNeeded as choice:
            usual = self._as_before(options, ReadOptions(choice.format), choice.columns)
            if usual == options:
                raise
        else:
            usual = self._as_before(options, document.source.options, document.columns)
            if usual == options:
                return document
        return self._read(origin, usual, progress)

    def _as_before(
        self, asked: ReadOptions, found: ReadOptions, columns: Iterable[ColumnChoice]
    ) -> ReadOptions:
        # A column's number means nothing in another file; its name does.
        same_format = found.format == self.settings.layer_format
        unasked = asked.unit is None and asked.column in (None, *UD_LAYERS)
        if (
            found.unit == Unit.MORPHEMES
            and unasked
            and self.settings.layer_format
            and not same_format
        ):
            # The tags so far came from a format that has only words.
            return replace(asked, unit=Unit.WORDS)
        names = {one.value for one in columns if same_format and not one.value.isdigit()}
        tags, words = self.settings.layer, self.settings.word_column
        if asked.column is None and tags in names - {found.column, asked.word_column}:
            asked = replace(asked, column=tags)
        if asked.word_column is None and words in names - {found.word_column, asked.column}:
            asked = replace(asked, word_column=words)
        return asked

    def _read(self, origin: Path | Pasted, options: ReadOptions, progress: Progress) -> Document:
        known = self.known_words
        if isinstance(origin, Pasted):
            data = origin.text.encode(errors="replace")
            options = replace(options, encoding="utf-8")
            return read_bytes(data, origin.name, options, known_words=known, progress=progress)
        if is_project(origin) and origin.exists():
            raise FileError(origin, tr("this is a project, not a text. Export its text first."))
        return read_file(origin, options, known_words=known, progress=progress)
