"""Other options for splitting a plain text, with what they would change."""

from collections.abc import Sequence
from functools import partial
from itertools import starmap

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from hmmdesk.formats import Document, ReadOptions
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import label
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.corpus import DocumentEntry
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.text_edits.alignment import agreeing
from hmmdesk.project.text_edits.retokenising import Retokenising, retokenise
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated

_TYPING_MS = 300
_CONTEXT = 3


class RetokeniseDialog(Dialog):
    chosen = Signal(Action)

    def __init__(
        self, parent: QWidget, state: ProjectState, entry: DocumentEntry, source: Document
    ) -> None:
        super().__init__(
            parent, tr("Split {name} into words again", name=entry.name), tr("Split again"), 36
        )
        self._try = partial(retokenise, state, entry, source)
        self._action: Action | None = None
        self._has_layers = len(state.corrected) > 1
        settings = state.settings
        self.letters = QLineEdit(settings.letters, placeholderText=tr("such as  ' - = 7"))
        self.letters.setToolTip(tr("These characters are letters, and never split a word."))
        self.sentence_per_line = QCheckBox(tr("One &sentence a line"))
        self.sentence_per_line.setChecked(settings.sentence_per_line)
        self.tokenised = QCheckBox(tr("Already toke&nised: only spaces part the words"))
        self.tokenised.setChecked(settings.tokenised)
        self.summary = label(wrap=True)
        self.examples = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.examples.setAccessibleName(tr("The first changes"))
        form = QFormLayout()
        form.addRow(tr("Also &letters"), self.letters)
        form.addRow("", self.sentence_per_line)
        form.addRow("", self.tokenised)
        self.body.addLayout(form)
        self.body.addWidget(self.examples, 1)
        self.body.addWidget(self.summary)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._typing.timeout.connect(self._work_out)
        self.letters.textEdited.connect(self._await_typing)
        self.sentence_per_line.toggled.connect(self._work_out)
        self.tokenised.toggled.connect(self._work_out)
        self.accepted.connect(lambda: self.chosen.emit(self._action))
        self.fit(46, 28)
        self._work_out()

    def _await_typing(self) -> None:
        self._outdate()
        self._typing.start()

    def _outdate(self) -> None:
        self.go.setEnabled(False)
        self.complain("")
        self.tasks.cancel()

    def _work_out(self) -> None:
        self._outdate()
        options = ReadOptions(
            letters="".join(self.letters.text().split()),
            sentence_per_line=self.sentence_per_line.isChecked(),
            tokenised=self.tokenised.isChecked(),
        )
        self.tasks.start(Task(tr("Splitting")), partial(self._try, options), self._show)

    def _show(self, result: Retokenising) -> None:
        self._action = result.action
        self.go.setEnabled(result.action is not None)
        summary = tr("These options change nothing.")
        if result.action:
            changes = trn(
                "This changes {count} sentence.",
                "This changes {count} sentences.",
                result.sentences,
            )
            loses = trn(
                "Unchanged words keep their tags; {count} tag of the others will be lost.",
                "Unchanged words keep their tags; {count} tags of the others will be lost.",
                result.tags_lost,
            )
            if self._has_layers:
                loses = trn(
                    "Unchanged words keep all that they have; over all layers, the others will"
                    " lose {count} value.",
                    "Unchanged words keep all that they have; over all layers, the others will"
                    " lose {count} values.",
                    result.tags_lost,
                )
            summary = f"{changes} {loses}"
        if result.left_alone:
            summary += " " + trn(
                "Left as you edited them: {count} sentence.",
                "Left as you edited them: {count} sentences.",
                result.left_alone,
            )
        self.summary.setText(summary)
        self.examples.setPlainText("\n\n".join(starmap(_change, result.examples)))


def _change(now: Sequence[Sequence[str]], then: Sequence[Sequence[str]]) -> str:
    """From just before the first difference to just after the last."""
    one, other = ([word for words in side for word in (*words, "¶")] for side in (now, then))
    start = max(0, agreeing(one, other) - _CONTEXT)
    end = max(0, agreeing(one[::-1], other[::-1]) - _CONTEXT)
    before, after = (isolated(" | ".join(side[start : len(side) - end])) for side in (one, other))
    return tr("Now:  {now}\nThen:  {then}", now=before, then=after)
