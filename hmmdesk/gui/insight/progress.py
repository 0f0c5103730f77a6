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
from hmmdesk.translation import tr, trn
from hmmdesk.wording import as_sentence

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
            " from one doubtful word to the next lowers it. A batch counts as {batch_worth}"
            " words at most.",
            batch_worth=BATCH_WORTH,
        )
    )


def _accuracy(found: Survey) -> _Entry:
    accuracy = found.accuracy
    if accuracy is None:
        return tr("Accuracy is not known yet"), str(too_few(tr("Cross-validation")))
    model = accuracy.model
    remark = tr(
        "Between {low} and {high}, with 95% confidence. The {words} checked words were"
        " cut into {folds} parts, and each was tagged by a model that had not seen its"
        " tags, and so knew a little less than yours. Looking up each word’s commonest"
        " tag gets {looked_up}.",
        low=f"{model.low:.1%}",
        high=f"{model.high:.1%}",
        words=f"{accuracy.words:,}",
        folds=FOLDS,
        looked_up=f"{accuracy.looked_up:.1%}",
    )
    if accuracy.unseen is not None:
        remark += " " + trn(
            "On the {count} word that was new to it, the model gets {share}.",
            "On the {count} words that were new to it, the model gets {share}.",
            accuracy.unseen_words,
            share=f"{accuracy.unseen:.1%}",
        )
    if found.state.settings.start_model:
        remark += " " + tr(
            "If the starting model learnt from this very text, the figure is too high."
        )
    share = f"{model.share:.1%}"
    if accuracy.is_fair:
        rest = " " + tr(
            "All this holds for text like what you have checked: other kinds will do worse."
        )
        figure = tr("Cross-validated accuracy: {share}", share=share)
        return figure, remark + rest * (accuracy.words < found.state.corpus.word_count)
    single = accuracy.words - accuracy.in_finished
    figure = tr("Cross-validated accuracy: {share}, but on no fair sample", share=share)
    unfair = trn(
        "{count} of the checked words was picked out singly, as Teach, doubtful words and the "
        "concordance do, so it is not like the rest of the text. For a fair figure, confirm "
        "whole sentences in order.",
        "{count} of the checked words were picked out singly, as Teach, doubtful words and the "
        "concordance do, so they are not like the rest of the text. For a fair figure, confirm "
        "whole sentences in order.",
        single,
    )
    return figure, f"{unfair} {remark}"


def _suggested(found: Survey) -> list[_Entry]:
    if not found.suggested or found.suggested_errors is None:
        return []
    remark = tr(
        "This adds up the model’s doubt about each word, and raises the sum if it was too sure of "
        "held-out words. It is a rough guide, and can be a third out."
    )
    figure = trn(
        "About {errors} to expect in the {count} suggestion ({share})",
        "About {errors} to expect in the {count} suggestions ({share})",
        found.suggested,
        errors=_errors(found.suggested_errors),
        share=f"{found.suggested_errors / found.suggested:.0%}",
    )
    return [(figure, remark)]


def _unchecked(found: Survey) -> list[_Entry]:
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
            "whole sentences.",
            "A model that had not seen them disagrees with {disputed}, but it may be wrong "
            "itself, or share their errors. For an estimate, check {count} more words of them in "
            "whole sentences.",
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
            " in whole sentences.",
            disputed=disputed,
            reviewed=f"{found.reviewed:,}",
        )
    return [(figure, remark)]


def _errors(expected: float) -> str:
    """Two digits: an estimate has no more."""
    return trn("{count} error", "{count} errors", round(float(f"{expected:.2g}")))
