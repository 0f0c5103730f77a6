"""How far the work has come, and what each figure does and does not say."""

from collections.abc import Callable
from html import escape

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTextBrowser

from hmmdesk.gui.insight.calculation import Calculation, Page
from hmmdesk.gui.session import Session
from hmmdesk.gui.status import StatusLine, suggestions_kept, words_checked
from hmmdesk.learning.survey import FOLDS, LEAST_REVIEWED, Survey, survey, too_few
from hmmdesk.progress import Progress, stage
from hmmdesk.project.decisions import BATCH_WORTH, Kept, reviews
from hmmdesk.project.state import ProjectState, TagState
from hmmdesk.wording import as_sentence, counted

_Entry = tuple[str, str]
"""A figure, and what to know about it."""


def plan_survey(session: Session) -> Callable[[Progress], Survey]:
    learn = session.rested_lesson()
    reviewed = session.storage.submit(lambda project: project.read(reviews))
    return lambda progress: survey(
        learn(stage(progress, 0, 0.15)), reviewed.result(), stage(progress, 0.15, 1)
    )


class ProgressPage(Page[Survey]):
    def __init__(
        self, calculation: Calculation[Survey], session: Session, line: StatusLine
    ) -> None:
        super().__init__(calculation)
        self._session, self._line = session, line
        self.report = QTextBrowser()
        self.report.setAccessibleName("Progress")
        self.report.document().setDocumentMargin(self.fontMetrics().height())
        self.body.addWidget(self.report, 1)
        calculation.arrived.connect(self._fill)
        line.kept_changed.connect(self._fill)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _fill(self) -> None:
        if not self.isVisible():
            return
        entries = [_checked(self._session.state), _kept(self._line.kept)]
        if found := self.calculation.result:
            entries += [_accuracy(found), *_suggested(found), *_unchecked(found)]
        self.report.setHtml(
            "".join(
                f'<h3 style="margin-top: 0; margin-bottom: 2px">{escape(figure)}</h3>'
                f'<p style="margin-top: 0; margin-bottom: 16px">{escape(remark)}</p>'
                for figure, remark in entries
            )
        )


def _checked(state: ProjectState) -> _Entry:
    none, unchecked = (int((state.states == kind.value).sum()) for kind in list(TagState)[:2])
    return words_checked(
        state
    ), f"Unchecked tags: {unchecked:,}. Words with no stored tag: {none:,}."


def _kept(kept: Kept) -> _Entry:
    if not kept.shown:
        return "No suggestion decided on yet", "The share that you keep will be shown here."
    return as_sentence(suggestions_kept(kept)), (
        "This is not accuracy: a slip that you passed over counts as kept, and going from one "
        f"doubtful word to the next lowers it. A batch counts as {BATCH_WORTH} words at most."
    )


def _accuracy(found: Survey) -> _Entry:
    accuracy = found.accuracy
    if accuracy is None:
        return "Accuracy is not known yet", str(too_few("Cross-validation"))
    model = accuracy.model
    remark = (
        f"Between {model.low:.1%} and {model.high:.1%}, with 95% confidence. The "
        f"{accuracy.words:,} checked words were cut into {FOLDS} parts, and each was tagged by a "
        "model that had not seen its tags, and so knew a little less than yours. "
        "Looking up each word’s commonest tag gets "
        f"{accuracy.looked_up:.1%}."
    )
    if accuracy.unseen is not None:
        new = counted(accuracy.unseen_words, "word")
        remark += f" On the {new} that were new to it, the model gets {accuracy.unseen:.1%}."
    if found.state.settings.start_model:
        remark += " If the starting model learnt from this very text, the figure is too high."
    figure = f"Cross-validated accuracy: {model.share:.1%}"
    if accuracy.is_fair:
        rest = " All this holds for text like what you have checked: other kinds will do worse."
        return figure, remark + rest * (accuracy.words < found.state.corpus.word_count)
    single = accuracy.words - accuracy.in_finished
    return f"{figure}, but on no fair sample", (
        f"{single:,} of the checked words were picked out singly, as Teach, doubtful words and the "
        "concordance do, so they are not like the rest of the text. For a fair figure, confirm "
        f"whole sentences in order. {remark}"
    )


def _suggested(found: Survey) -> list[_Entry]:
    if not found.suggested or found.suggested_errors is None:
        return []
    remark = (
        "This adds up the model’s doubt about each word, and raises the sum if it was too sure of "
        "held-out words. It is a rough guide, and can be a third out."
    )
    return [(_errors(found.suggested_errors, found.suggested, "suggestion"), remark)]


def _unchecked(found: Survey) -> list[_Entry]:
    if not found.unchecked:
        return []
    disputed = f"A model that had not seen them disagrees with {found.disputed:,}"
    if found.unchecked_errors is None:
        return [
            (
                f"Errors in the {counted(found.unchecked, 'unchecked tag')}: not known yet",
                f"{disputed}, but it may be wrong itself, or share their errors. For an estimate, "
                f"check {counted(LEAST_REVIEWED - found.reviewed, 'more word')} of them in whole "
                "sentences.",
            )
        ]
    return [
        (
            _errors(found.unchecked_errors, found.unchecked, "unchecked tag"),
            f"{disputed}. The estimate goes by how often you changed disputed and undisputed tags "
            f"among the {found.reviewed:,} that you checked in whole sentences.",
        )
    ]


def _errors(expected: float, words: int, noun: str) -> str:
    """Two digits: an estimate has no more."""
    errors = counted(round(float(f"{expected:.2g}")), "error")
    return f"About {errors} to expect in the {counted(words, noun)} ({expected / words:.0%})"
