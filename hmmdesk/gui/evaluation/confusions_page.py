"""The confusion matrix, whose cells lead to their words."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout

from hmmdesk.gui.calculation import Calculation, CalculationPage
from hmmdesk.gui.widgets.heat_map import HeatCell, HeatGrid, HeatMap
from hmmdesk.gui.widgets.labels import label
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.gui.workspace.session import Session
from hmmdesk.learning.evaluation.progress_figures import FOLDS, ProgressFigures, too_few
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated

_COMMONEST = 100


class ConfusionsPage(CalculationPage[ProgressFigures]):
    words_wanted = Signal(str, object)
    """A title, and the words' positions in the present state."""

    def __init__(self, calculation: Calculation[ProgressFigures], session: Session) -> None:
        super().__init__(calculation)
        self._session = session
        self._tags: list[int] = []
        self._commonest: list[tuple[int, int]] = []
        self.legend = label(wrap=True, quiet=True)
        self.map = HeatMap(tr("Confusion matrix"))
        columns = [
            Column(tr("Checked")),
            Column(tr("Model")),
            Column(tr("Words"), tr("Words") + "  ", numeric=True),
        ]
        self.commonest = ListView(tr("Commonest confusions"), columns, selectable=True)
        self.commonest.setFixedWidth(14 * self.fontMetrics().height())
        both = QHBoxLayout()
        both.addWidget(self.map, 1)
        both.addWidget(self.commonest)
        self.body.addWidget(self.legend)
        self.body.addLayout(both, 1)
        self.body.addWidget(self.map.detail)
        calculation.arrived.connect(self._fill)
        session.state_changed.connect(self._explain)
        self.map.clicked.connect(lambda index: self._open(index.row(), index.column()))
        self.map.entered_on.connect(
            lambda column: self._open(self.map.currentIndex().row(), column)
        )
        self.commonest.activated.connect(lambda index: self._open(*self._commonest[index.row()]))

    def _fill(self) -> None:
        figures = self.calculation.result
        self._explain()
        if figures is None or not figures.scored.any():
            self.map.show_grid(HeatGrid())
            self.commonest.rows.show([])
            return
        checked, given = figures.confusions.sum(axis=1), figures.confusions.sum(axis=0)
        order = np.argsort(-checked, kind="stable")
        self._tags = order[(checked + given)[order] > 0].tolist()
        counts = figures.confusions[np.ix_(self._tags, self._tags)]
        names = [figures.state.tagset.by_id[tag].name for tag in self._tags]
        wrong = counts - np.diag(counts.diagonal())
        worst = max(1, int(wrong.max()))

        def cell(row: int, column: int) -> HeatCell:
            count = int(counts[row, column])
            return HeatCell(
                f"{count:,}" if count else "", wrong[row, column] / worst, row == column
            )

        def describe(row: int, column: int) -> str:
            return trn(
                "Of {count} word checked as {checked}, the model tagged {tagged} as {given}.",
                "Of {count} words checked as {checked}, the model tagged {tagged} as {given}.",
                int(counts[row].sum()),
                checked=isolated(names[row]),
                tagged=f"{counts[row, column]:,}",
                given=isolated(names[column]),
            )

        self.map.show_grid(
            HeatGrid(len(names), names, names.__getitem__, cell, describe), f"{counts.max():,}"
        )
        cells = np.argsort(-wrong, axis=None, kind="stable")[
            : min(_COMMONEST, np.count_nonzero(wrong))
        ]
        self._commonest = [divmod(at, len(names)) for at in cells.tolist()]
        self.commonest.rows.show(
            [
                Row((names[row], names[column], f"{counts[row, column]:,}"), describe(row, column))
                for row, column in self._commonest
            ]
        )

    def _explain(self) -> None:
        figures = self.calculation.result
        if figures is None or not figures.scored.any():
            self.legend.setText(str(too_few(tr("A confusion matrix"))) if figures else "")
            return
        self.legend.setText(
            tr(
                "Each row is a checked tag, and each column the tag given by a model that had"
                " not seen that part of the text ({folds} parts in turn). Framed cells are"
                " agreements.",
                folds=FOLDS,
            )
            + f" {_whose(figures)} "
            + (
                tr("While suggestions are hidden, cells do not list their words.")
                if self._session.state.settings.blind
                else tr("Click a cell, or press Enter on it, to list its words.")
            )
        )

    def _open(self, row: int, column: int) -> None:
        figures, state = self.calculation.result, self._session.state
        if figures is None or state.settings.blind:
            return
        tags = self._tags[row], self._tags[column]
        checked, given = (isolated(figures.state.tagset.by_id[tag].name) for tag in tags)
        if len(words := figures.confused(*tags, state)):
            self.words_wanted.emit(
                tr(
                    "Checked as {checked}, where the model said {given}",
                    checked=checked,
                    given=given,
                ),
                words,
            )


def _whose(figures: ProgressFigures) -> str:
    words = int(figures.scored.sum())
    if figures.accuracy:
        return trn(
            "It counts the {count} word of finished passages.",
            "It counts the {count} words of finished passages.",
            words,
        )
    return trn(
        "It counts {count} checked word that was picked out, and so does not show how often the "
        "model errs.",
        "It counts {count} checked words that were picked out, and so does not show how often the "
        "model errs.",
        words,
    )
