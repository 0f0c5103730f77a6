"""The element of one word, as it is written."""

import html
from dataclasses import dataclass

from hmmdesk.formats.core.encoding import decoded
from hmmdesk.formats.core.xml import ATTRIBUTE, TAG


@dataclass(frozen=True)
class WordElement:
    start: int
    end: int
    name: str
    attributes: dict[str, str]
    """Each as it is written, from the space before its name."""
    content: str | None
    """`None` in an empty-element tag."""

    def get(self, name: str) -> str:
        written = self.attributes.get(name, "").partition("=")[2].strip()
        return html.unescape(written[1:-1])

    def spelt(self) -> str:
        opening = f"<{self.name}{''.join(self.attributes.values())}"
        return f"{opening}/>" if self.content is None else f"{opening}>{self.content}</{self.name}>"


def element_at(body: bytes, start: int) -> WordElement:
    tags = TAG.finditer(body, start)
    opening = last = next(tags)
    depth = 0 if opening[4] else 1
    while depth:
        last = next(tags)
        if last[2] and not last[4]:
            depth += -1 if last[1] else 1
    attributes = {decoded(match[1]): decoded(match[0]) for match in ATTRIBUTE.finditer(opening[3])}
    content = None if opening[4] else decoded(body[opening.end() : last.start()])
    return WordElement(start, last.end(), decoded(opening[2]), attributes, content)
