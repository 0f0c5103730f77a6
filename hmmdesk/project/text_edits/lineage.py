"""The edits that made a word or a sentence break what it is, known alike in every copy.

Each edit has a random name. What it leaves is marked with that name, and with the names on all
that it replaced. So a copy that has an edit's name has seen it, whatever it has done since.
"""

import secrets
from collections.abc import Iterable

from hmmdesk.project.history.actions import put_marks
from hmmdesk.project.history.changes import SwapMarks
from hmmdesk.project.state.marks import Mark
from hmmdesk.project.state.project_state import ProjectState


def new_edit() -> str:
    return secrets.token_hex(6)


def of_words(state: ProjectState, words: range) -> set[str]:
    """With that of the breaks between them."""
    return _named(state, Mark.EDITED, words) | _named(state, Mark.EDITED_BREAK, words[1:])


def of_break(state: ProjectState, word: int) -> set[str]:
    """Of the sentence break before a word, or of there being none."""
    return _named(state, Mark.EDITED_BREAK, range(word, word + 1))


def marked(state: ProjectState, kind: Mark, word_ids: Iterable[int], edits: set[str]) -> SwapMarks:
    return put_marks(state, kind, dict.fromkeys(word_ids, " ".join(sorted(edits)) or None))


def _named(state: ProjectState, kind: Mark, words: range) -> set[str]:
    marks, ids = state.marks.of(kind), state.corpus.word_ids[words.start : words.stop]
    return {edit for word_id in ids.tolist() for edit in marks.get(word_id, "").split()}
