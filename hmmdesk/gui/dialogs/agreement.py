"""How far this project agrees with another annotator's work."""

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QWidget

from hmmdesk.gui.dialogs.frame import Dialog
from hmmdesk.gui.labels import heading, label
from hmmdesk.gui.rows import Column, Row, RowsView
from hmmdesk.project.colleagues.agreement import Agreement, Figures
from hmmdesk.wording import counted


class AgreementDialog(Dialog):
    words_wanted = Signal(str, object)
    """A title, and the positions of the words."""

    def __init__(self, parent: QWidget, name: str, agreement: Agreement) -> None:
        super().__init__(parent, f"Agreement with {name}", None, 32)
        self._name, self._confusions = name, agreement.confusions
        self.figures = heading(_figures(agreement.checked), 1.1)
        self.remarks = label(" ".join(_remarks(agreement)), wrap=True)
        columns = [
            Column("Here"),
            Column("There"),
            Column("Words", "000,000      ", numeric=True, bar=True),
        ]
        self.confusions = RowsView("Tags that differ", columns, selectable=True)
        most = max((len(one.words) for one in self._confusions), default=1)
        self.confusions.rows.show(
            [
                Row((one.ours, one.theirs, f"{len(one.words):,}"), share=len(one.words) / most)
                for one in self._confusions
            ]
        )
        self.confusions.activated.connect(self._list)
        self.body.addWidget(self.figures)
        self.body.addWidget(self.remarks)
        if self._confusions:
            self.body.addWidget(self.confusions, 1)
            self.body.addWidget(label("Enter or a double click lists a row’s words.", quiet=True))
            self.go.setDefault(False)
            self.go.setAutoDefault(False)
            self.confusions.choose(0)
            self.confusions.setFocus()
            self.fit(34, 28)

    def _list(self, index: QModelIndex) -> None:
        confusion = self._confusions[index.row()]
        self.accept()
        title = f"{confusion.ours} here, {confusion.theirs} in {self._name}"
        self.words_wanted.emit(title, confusion.words)


def _figures(figures: Figures) -> str:
    kappa = "undefined" if figures.kappa is None else f"{figures.kappa:.3f}"
    # Rounded down, so that 100% means every word.
    return f"{1000 * figures.agreed // figures.words / 10}% agreement, Cohen’s kappa {kappa}"


def _remarks(agreement: Agreement) -> list[str]:
    checked, independent = agreement.checked, agreement.independent
    words = counted(checked.words, "word")
    remarks = [f"The tags are the same on {checked.agreed:,} of the {words} checked in both."]
    if copied := checked.words - independent.words:
        remarks.append(
            f"On {counted(copied, 'word')}, one decision was copied, merged or imported into "
            "both, which is no evidence of agreement."
        )
        if independent.words:
            remarks.append(f"On the other {independent.words:,}: {_figures(independent)}.")
    if agreement.unmatched:
        remarks.append(
            f"Left out: {counted(agreement.unmatched, 'word')} that the other divides or spells "
            "differently, or lacks."
        )
    return remarks
