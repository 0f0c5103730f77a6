"""What the writer of a new file is handed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, check_tag
from hmmdesk.progress import Progress, count_in_runs

TaggedDocument = tuple[Document, Tags]


@dataclass(frozen=True)
class Sentence:
    document: Document
    number: int
    """From 1, counted through all the documents of the file."""
    opens_document: bool
    words: list[str]
    tags: Tags
    space_after: list[bool]


@dataclass(frozen=True)
class ExportJob:
    parts: Sequence[TaggedDocument]
    layer: str | None
    progress: Progress
    first_number: int = 1

    def check_tags(self, spaces: bool = True) -> None:
        for document, tags in self.parts:
            for tag in count_in_runs(tags):
                check_tag(document.name, tag, spaces)

    def sentences(self) -> Iterator[Sentence]:
        total = sum(len(document.lengths) for document, _ in self.parts)
        done = 0
        for document, tags in self.parts:
            spaces = document.space_after.tolist()
            start = 0
            for length in document.lengths.tolist():
                if done % 200 == 0:
                    self.progress(done / total)
                here = slice(start, start + length)
                number = self.first_number + done
                yield Sentence(
                    document, number, not start, document.words[here], tags[here], spaces[here]
                )
                start += length
                done += 1

    def join(self, spell: Callable[[Sentence], str]) -> bytes:
        return b"".join(spell(sentence).encode() for sentence in self.sentences())
