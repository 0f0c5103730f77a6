"""What the writer of a new file is handed, and what writers share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Patch, Tags, check_tag, source_text
from hmmdesk.formats.core.spans import LINE_END
from hmmdesk.progress import Progress, count_in_runs
from hmmdesk.translation import tr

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


def patched_lines(document: Document, tags: Tags, patch: Patch | None, progress: Progress) -> bytes:
    """The patched text in UTF-8, each line ending in LF, without empty lines at either end."""
    source = document.source
    body = source_text(document).body
    if patch and list(tags) != document.tags:
        recoded = replace(source, data=body, options=replace(source.options, encoding="utf-8"))
        body = patch(replace(document, source=recoded), tags, progress)
    return (LINE_END.sub(b"\n", body) if b"\r" in body else body).rstrip(b"\n") + b"\n"


def word_changed_by(spell: Callable[[str], str], document: Document) -> str:
    """The first that would be written otherwise, or an empty string."""
    return next((word for word in count_in_runs(document.words) if spell(word) != word), "")


def unfit_tags(title: str, tags: Iterable[str]) -> list[str]:
    return [
        tr("{format} cannot hold the tag '{tag}': choose another format.", format=title, tag=tag)
        for tag in tags
    ]
