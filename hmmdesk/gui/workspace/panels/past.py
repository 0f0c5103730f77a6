"""Who has decided the cursor's word, and how."""

from functools import partial

from PySide6.QtCore import QObject

from hmmdesk.gui.workspace.editor import Editor
from hmmdesk.gui.workspace.panels.authors import Authors
from hmmdesk.project.annotators.differences import other_tags
from hmmdesk.project.review.people import Step, past_of, votes_on
from hmmdesk.project.state.tagset import Tag
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated

_MOST_STEPS = 4

Section = tuple[str, list[str]]
"""A title, and lines of plain text."""


class Past(Authors):
    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(editor.session, parent)
        self._editor = editor
        self._lost: dict[tuple[int, int], Tag] = {}

    def sections(self) -> tuple[Section, Section] | None:
        """The votes and the past, with lines if worth showing, or `None` until they `arrived`."""
        state, word = self._editor.line_state, self._editor.cursor
        query = partial(past_of, state=state, word=word, lost=self._lost)
        if (past := self.ask((state.layer_id, word), query, list[Step]())) is None:
            return None
        votes = votes_on(state, word, past) if other_tags(state, word) else []
        people = {step.author for step in past}
        # First values say nothing more than the votes do, or than the text does of her own.
        unchanged = len(people) == len(past) and all(one.before in ("", one.after) for one in past)
        if unchanged and (votes or people <= {self.own}):
            past = []
        lines = [_line(step) for step in reversed(past[-_MOST_STEPS:])]
        if (more := len(past) - len(lines)) > 0:
            lines.append(trn("{count} more in the history", "{count} more in the history", more))
        return (tr("Disputed"), votes), (tr("Its past"), lines)


def _line(step: Step) -> str:
    value = isolated(step.after) or tr("cleared")
    if step.before not in ("", step.after):
        value = f"{isolated(step.before)} → {value}"
    return f"{value}  ·  {isolated(step.author)}  ·  {step.time:%Y-%m-%d}"
