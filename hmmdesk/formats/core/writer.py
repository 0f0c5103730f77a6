"""What the writer of a new file is handed, and what writers share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hmmdesk.formats.core.document import Document, TaggedDocument
from hmmdesk.formats.core.layers import Layer
from hmmdesk.formats.core.patching import Patch, Tags, check_tag, check_value, source_text
from hmmdesk.formats.core.spans import LINE_END
from hmmdesk.progress import Progress, count_in_runs
from hmmdesk.translation import tr


@dataclass(frozen=True)
class Sentence:
    document: Document
    number: int
    """From 1, counted through all the documents of the file."""
    opens_document: bool
    words: list[str]
    tags: Tags
    space_after: list[bool]
    layers: list[Tags]
    """The values in each of the export's layers."""

    def further_cells(self, spell: Callable[[str | None], str]) -> list[str]:
        """For each word, its values in a row. `spell` puts the separator before each."""
        if not self.layers:
            return [""] * len(self.words)
        return ["".join(map(spell, values)) for values in zip(*self.layers, strict=True)]


@dataclass(frozen=True)
class ExportJob:
    parts: Sequence[TaggedDocument]
    layer: str | None
    progress: Progress
    first_number: int = 1

    @cached_property
    def layers(self) -> list[Layer]:
        """Those after the first that any of the parts has."""
        return list(dict.fromkeys(layer for part in self.parts for layer in part.layers))

    def distinct_values(self) -> Iterator[tuple[str, Layer, str]]:
        """Those of the layers, each with the name of its document."""
        for part in self.parts:
            for layer, values in part.layers.items():
                for value in filter(None, count_in_runs(values)):
                    yield part.document.name, layer, value

    def check_tags(self, spaces: bool = True) -> None:
        for part in self.parts:
            for tag in count_in_runs(part.tags):
                check_tag(part.document.name, tag, spaces)
        for name, layer, value in self.distinct_values():
            check_value(name, layer, value)

    def sentences(self) -> Iterator[Sentence]:
        total = sum(len(part.document.lengths) for part in self.parts)
        done = 0
        for part in self.parts:
            document, tags = part.document, part.tags
            layers = [part.layers.get(layer) or [None] * len(tags) for layer in self.layers]
            spaces = document.space_after.tolist()
            start = 0
            for length in document.lengths.tolist():
                if done % 200 == 0:
                    self.progress(done / total)
                here = slice(start, start + length)
                number = self.first_number + done
                words, values = document.words[here], [values[here] for values in layers]
                yield Sentence(document, number, not start, words, tags[here], spaces[here], values)
                start += length
                done += 1

    def join(self, spell: Callable[[Sentence], str]) -> bytes:
        return b"".join(spell(sentence).encode() for sentence in self.sentences())


def may_differ(part: TaggedDocument) -> bool:
    """From its source."""
    return bool(part.layers) or list(part.tags) != part.document.tags


def patched_lines(part: TaggedDocument, patch: Patch | None, progress: Progress) -> bytes:
    """The patched text in UTF-8, each line ending in LF, without empty lines at either end."""
    document, source = part.document, part.document.source
    body = source_text(document).body
    if patch and may_differ(part):
        recoded = replace(source, data=body, options=replace(source.options, encoding="utf-8"))
        body = patch(replace(part, document=replace(document, source=recoded)), progress)
    return (LINE_END.sub(b"\n", body) if b"\r" in body else body).rstrip(b"\n") + b"\n"


def word_changed_by(spell: Callable[[str], str], document: Document) -> str:
    """The first that would be written otherwise, or an empty string."""
    return next((word for word in count_in_runs(document.words) if spell(word) != word), "")


def unfit_tags(title: str, tags: Iterable[str]) -> list[str]:
    return [
        tr("{format} cannot hold the tag '{tag}': choose another format.", format=title, tag=tag)
        for tag in tags
    ]
