"""The apostrophe that keeps a spreadsheet from taking a cell for a formula."""

import re
from collections.abc import Callable

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, changed_words, source_text
from hmmdesk.progress import count_in_runs

FORMULA_LIKE = re.compile(r"'*[=+@-].|'*[=@]$")
_OWN_HEADING = re.compile(
    rb'\s*"?sentence"?[,;\t]"?word"?[,;\t]"?tag"?(?:[,;\t]"?document"?)?[\r\n]'
)
_BRACKET = re.compile(r"-[A-Z]+-")
"""Penn's `-LRB-`, which ends in an operator and so is no formula."""
_AFFIX = re.compile(r"[+@-][\w.+-]+")


def has_own_heading(body: bytes) -> bool:
    return _OWN_HEADING.match(body) is not None


def guard(text: str) -> str:
    return "'" + text if FORMULA_LIKE.match(text) else text


def tag_guard(document: Document, body: bytes) -> Callable[[str], str]:
    """As `guard`, for tags that go into the document's own table."""
    if has_own_heading(body):
        return guard
    used = count_in_runs(document.tags)

    def guard_tag(tag: str) -> str:
        # Where the table has `+PL` already, other programs would count `'+PL` as a second tag.
        as_others = tag in used and _AFFIX.fullmatch(tag) and guard(tag).encode() not in body
        return tag if as_others or _BRACKET.fullmatch(tag) else guard(tag)

    return guard_tag


def first_formula_tag(document: Document, tags: Tags) -> str | None:
    """Of the changed tags, one that needs the guard in the document's own table."""
    new = {tags[at] or "" for at in changed_words(document, tags).data}
    guard_tag = tag_guard(document, source_text(document).body)
    return next((tag for tag in sorted(new) if guard_tag(tag) != tag), None)
