"""The new text of a passage, and where its tags and sentences lie in it."""

from hmmdesk.formats.core.encoding import encoded
from hmmdesk.formats.core.spans import LINE_END
from hmmdesk.translation import tr


class Obstacle(Exception):
    """The source's format cannot take a change. The message is one sentence for the person."""


def line_end(body: bytes, near: int) -> str:
    found = LINE_END.search(body, near) or LINE_END.search(body)
    return found[0].decode() if found else "\n"


def quoted(word: str) -> str:
    return f"'{word if len(word) < 40 else word[:39] + '…'}'"


def lost_in_joining(text: str) -> Obstacle:
    return Obstacle(
        tr("Joining here would lose the file's {text}.", text=quoted(" ".join(text.split())))
    )


def unmarked() -> Obstacle:
    return Obstacle(tr("The file does not mark its sentences, so it cannot say where they end."))


def misread(word: str) -> Obstacle:
    return Obstacle(
        tr("In this file, {word} would not be read back as that word.", word=quoted(word))
    )


def check_spaceless(word: str) -> None:
    if " " in word or "\u3000" in word:
        raise Obstacle(
            tr(
                "Spaces separate what is in this file, so {word} cannot have one.",
                word=quoted(word),
            )
        )


def irregular(word: str) -> Obstacle:
    return Obstacle(
        tr(
            "In the file, {word} is written too irregularly to be changed safely.",
            word=quoted(word),
        )
    )


class SpanReplacement:
    """What replaces a span of the source. Offsets count on from the start of that span."""

    def __init__(self, start: int, end: int) -> None:
        self.start, self.end = start, end
        self.body = bytearray()
        self.locators: list[tuple[int, ...]] = []
        self.extents: list[tuple[int, int]] = []
        self.donors: list[int | None] = []
        """For each word, the source word of the passage whose tag stands in its place."""

    @property
    def position(self) -> int:
        return self.start + len(self.body)

    def add(self, text: str) -> None:
        self.body += encoded(text)

    def end_like(self, body: bytes, eol: str) -> None:
        """Take off the last line end if the file had none there."""
        if body[self.end - 1] not in b"\r\n":
            del self.body[-len(eol) :]
            self.extents[-1] = (self.extents[-1][0], self.position)

    def add_tag(self, tag: str, donor: int | None, kind: int = 0) -> None:
        """For the formats whose locator is the tag's span and one more number."""
        start = self.position
        self.add(tag)
        self.locate(donor, start, self.position, kind)

    def locate(self, donor: int | None, *locator: int) -> None:
        self.donors.append(donor)
        self.locators.append(locator)

    def close_sentence(self, start: int) -> None:
        self.extents.append((start, self.position))
