"""The apostrophe that keeps a spreadsheet from taking a cell for a formula."""

import re
from collections.abc import Callable

from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.patching import Tags, changed_words, source_text
from hmmdesk.progress import count_in_runs

FORMULA_LIKE = re.compile(r"'*[=+@-].|'*[=@]$")
OWN_HEADING = re.compile(
    rb'\s*"?sentence"?[,;\t]"?word"?[,;\t]"?tag"?(?:(?:[,;\t]"?document"?)?[\r\n]|([,;\t]))'
)
"""Its group is set if further columns follow."""
_GUARDED = re.compile(rb"""'(?<=[,;\t"]')'*[=+@-]""")
_BRACKET = re.compile(r"-[A-Z]+-")
"""Penn's `-LRB-`, which ends in an operator and so is no formula."""
_AFFIX = re.compile(r"[+@-][\w.+-]+")


def has_own_heading(body: bytes) -> bool:
    """With further columns the table may be anybody's, unless a cell in it is guarded."""
    heading = OWN_HEADING.match(body)
    return heading is not None and (not heading[1] or _GUARDED.search(body) is not None)


def guard(text: str) -> str:
    return "'" + text if FORMULA_LIKE.match(text) else text


def tag_guard(old: Tags, body: bytes) -> Callable[[str], str]:
    """As `guard`, for a column of a document's own table, which has the `old` tags or values."""
    if has_own_heading(body):
        return guard
    used = count_in_runs(old)

    def guard_tag(tag: str) -> str:
        # Where the table has `+PL` already, other programs would count `'+PL` as a second tag.
        as_others = tag in used and _AFFIX.fullmatch(tag) and guard(tag).encode() not in body
        return tag if as_others or _BRACKET.fullmatch(tag) else guard(tag)

    return guard_tag


def first_formula_tag(document: Document, tags: Tags) -> str | None:
    """Of the changed tags, one that needs the guard in the document's own table."""
    new = {tags[at] or "" for at in changed_words(document, tags).data}
    guard_tag = tag_guard(document.tags, source_text(document).body)
    return next((tag for tag in sorted(new) if guard_tag(tag) != tag), None)
