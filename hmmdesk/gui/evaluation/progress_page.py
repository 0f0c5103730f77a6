"""How far the work has come, and what each figure does and does not say."""

from collections.abc import Callable
from html import escape

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTextBrowser

from hmmdesk.gui.calculation import Calculation, CalculationPage
from hmmdesk.gui.workspace.session import Session
from hmmdesk.gui.workspace.status_line import StatusLine, suggestions_kept, words_checked
from hmmdesk.learning.evaluation.progress_figures import (
    FOLDS,
    LEAST_REVIEWED,
    ProgressFigures,
    measure_progress,
    too_few,
)
from hmmdesk.progress import Progress, stage
from hmmdesk.project.history.decisions import Kept, reviews
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.translation import tr, trn
from hmmdesk.wording import as_sentence

_ENOUGH_FOR_TENTHS = 1000
_Entry = tuple[str, str]
"""A figure, and what to know about it."""


def plan_progress(session: Session) -> Callable[[Progress], ProgressFigures]:
    learn = session.rested_snapshot()
    reviewed = session.storage.submit(lambda project: project.read(reviews))
    return lambda progress: measure_progress(
        learn(stage(progress, 0, 0.15)), reviewed.result(), stage(progress, 0.15, 1)
    )


class ProgressPage(CalculationPage[ProgressFigures]):
    def __init__(
        self, calculation: Calculation[ProgressFigures], session: Session, line: StatusLine
    ) -> None:
        super().__init__(calculation)
        self._session, self._line = session, line
        self.report = QTextBrowser()
        self.report.setAccessibleName(tr("Progress"))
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
    none -= len(state.untaggable)
    return words_checked(state), tr(
        "Unchecked tags: {unchecked}. Words with no stored tag: {none}.",
        unchecked=f"{unchecked:,}",
        none=f"{none:,}",
    )


def _kept(kept: Kept) -> _Entry:
    if not kept.shown:
        return tr("No suggestion decided on yet"), tr("The share that you keep will be shown here.")
    return as_sentence(suggestions_kept(kept)), (
        tr(
            "This is not accuracy: a slip that you passed over counts as kept, and going"
            " from one doubtful word to the next lowers it. Batches in the concordance do not"
            " count."
        )
    )


def _accuracy(found: ProgressFigures) -> _Entry:
    accuracy = found.accuracy
    if accuracy is None:
        picked = tr(
            "Words and sentences that were picked out, as Teach, the doubtful words, the slips and "
            "the concordance do, are not like the rest of the text, and are not scored."
        )
        advice = too_few(tr("A fair figure"))
        return tr("Accuracy is not known yet"), f"{picked} " * bool(found.scored.any()) + str(
            advice
        )
    figure = trn(
        "Cross-validated accuracy on the {count} word of finished passages: {share}",
        "Cross-validated accuracy on the {count} words of finished passages: {share}",
        accuracy.words,
        share=_percent(accuracy.model, accuracy.words),
    )
    remarks = [
        tr(
            "They were cut into {folds} parts, and each was tagged by a model that had not seen "
            "its tags. Looking up each word’s commonest tag gets {looked_up}.",
            folds=FOLDS,
            looked_up=_percent(accuracy.looked_up, accuracy.words),
        )
    ]
    if accuracy.unseen is not None:
        remarks.append(
            trn(
                "On the {count} word that was new to it, the model gets {share}.",
                "On the {count} words that were new to it, the model gets {share}.",
                accuracy.unseen_words,
                share=_percent(accuracy.unseen, accuracy.unseen_words),
            )
        )
    if others := found.state.checked_count() - accuracy.words:
        remarks.append(
            trn(
                "Not scored: {count} checked word that was picked out, or repeats a sentence.",
                "Not scored: {count} checked words that were picked out, or repeat a sentence.",
                others,
            )
        )
    if found.state.settings.start_model:
        remarks.append(
            tr("If the starting model learnt from this very text, the figure is too high.")
        )
    if found.suggested or found.unchecked:
        remarks.append(
            tr(
                "This is not the accuracy on the rest of the text, which is often some points "
                "off, and can be over ten lower on another subject."
            )
        )
    return figure, " ".join(remarks)


def _percent(share: float, words: int) -> str:
    """No finer than one word in so many."""
    return f"{share:.1%}" if words >= _ENOUGH_FOR_TENTHS else f"{share:.0%}"


def _suggested(found: ProgressFigures) -> list[_Entry]:
    if not found.suggested or found.suggested_errors is None:
        return []
    remark = tr(
        "This adds up the model’s doubt about each word, and raises the sum if it was too sure of "
        "held-out words. It is a rough guide: in our benchmarks, from an eighth too low to half "
        "too high."
    )
    figure = trn(
        "About {errors} to expect in the {count} suggestion ({share})",
        "About {errors} to expect in the {count} suggestions ({share})",
        found.suggested,
        errors=_errors(found.suggested_errors),
        share=f"{found.suggested_errors / found.suggested:.0%}",
    )
    return [(figure, remark)]


def _unchecked(found: ProgressFigures) -> list[_Entry]:
    if not found.unchecked:
        return []
    disputed = f"{found.disputed:,}"
    if found.unchecked_errors is None:
        figure = trn(
            "Errors in the {count} unchecked tag: not known yet",
            "Errors in the {count} unchecked tags: not known yet",
            found.unchecked,
        )
        remark = trn(
            "A model that had not seen them disagrees with {disputed}, but it may be wrong "
            "itself, or share their errors. For an estimate, check {count} more word of them in "
            "whole sentences, in order.",
            "A model that had not seen them disagrees with {disputed}, but it may be wrong "
            "itself, or share their errors. For an estimate, check {count} more words of them in "
            "whole sentences, in order.",
            LEAST_REVIEWED - found.reviewed,
            disputed=disputed,
        )
    else:
        figure = trn(
            "About {errors} to expect in the {count} unchecked tag ({share})",
            "About {errors} to expect in the {count} unchecked tags ({share})",
            found.unchecked,
            errors=_errors(found.unchecked_errors),
            share=f"{found.unchecked_errors / found.unchecked:.0%}",
        )
        remark = tr(
            "A model that had not seen them disagrees with {disputed}. The estimate goes by how "
            "often you changed disputed and undisputed tags among the {reviewed} that you checked"
            " in whole sentences. It is a rough guide, and can be a quarter out.",
            disputed=disputed,
            reviewed=f"{found.reviewed:,}",
        )
    return [(figure, remark)]


def _errors(expected: float) -> str:
    """Two digits: an estimate has no more."""
    return trn("{count} error", "{count} errors", round(float(f"{expected:.2g}")))
