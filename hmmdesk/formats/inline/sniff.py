"""Telling tagged running text from prose."""

from dataclasses import dataclass

from hmmdesk.formats.core.sniffing import Certainty, Claim, FileHead, Standing
from hmmdesk.formats.inline.read import bare_text
from hmmdesk.formats.tables.sniff import of_inline_tags


@dataclass(frozen=True)
class TokenShape:
    """A file taken as tokens between spaces."""

    certainty: Certainty
    count: int
    nearly_all_tagged: bool


def tokens_in(head: FileHead) -> TokenShape:
    tokens = bare_text(head.body)[0].decode("utf-8", "replace").split()
    certainty, share = of_inline_tags(tokens)
    return TokenShape(certainty, len(tokens), share > 0.85)


def sniff(head: FileHead) -> Claim:
    tokens = head.once(tokens_in)
    return Claim(tokens.certainty, Standing.FIRM if tokens.nearly_all_tagged else Standing.WEAK)
