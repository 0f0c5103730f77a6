"""How far this project agrees with another annotator's work."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from hmmdesk.formats import LayerKind
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import heading, label
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.project.annotators.agreement import Agreement, Figures
from hmmdesk.translation import tr, trn


class AgreementDialog(Dialog):
    words_wanted = Signal(str, object, str)
    """A title, the positions of the words, and the title of their layer."""

    def __init__(self, parent: QWidget, name: str, agreements: Sequence[Agreement]) -> None:
        super().__init__(parent, tr("Agreement with {name}", name=name), None, 32)
        self._name, self._agreements = name, agreements
        self.layer = QComboBox()
        self.layer.addItems([agreement.layer for agreement in agreements])
        self.figures = heading("", 1.1)
        self.remarks = label(wrap=True)
        columns = [
            Column(tr("Here")),
            Column(tr("There")),
            Column(tr("Words"), "000,000      ", numeric=True, bar=True),
        ]
        self.confusions = ListView(tr("What differs"), columns, selectable=True)
        self.confusions.activated.connect(self._list)
        self.layer.currentIndexChanged.connect(self._show)
        if len(agreements) > 1:
            form = QFormLayout()
            form.addRow(tr("&Layer"), self.layer)
            self.body.addLayout(form)
        self.body.addWidget(self.figures)
        self.body.addWidget(self.remarks)
        self._show()
        if any(agreement.confusions for agreement in agreements):
            self.body.addWidget(self.confusions, 1)
            self.body.addWidget(
                label(tr("Enter or a double click lists a row’s words."), quiet=True)
            )
            self.go.setDefault(False)
            self.go.setAutoDefault(False)
            self.confusions.setFocus()
            self.fit(34, 28)

    @property
    def _agreement(self) -> Agreement:
        return self._agreements[self.layer.currentIndex()]

    def _show(self) -> None:
        agreement = self._agreement
        own, confusions = agreement.independent, agreement.confusions
        self.figures.setText(_figures(own) if own.words else tr("Agreement cannot be measured"))
        self.remarks.setText(" ".join(_remarks(agreement)))
        most = max((len(one.words) for one in confusions), default=1)
        self.confusions.rows.show(
            [
                Row((one.ours, one.theirs, f"{len(one.words):,}"), share=len(one.words) / most)
                for one in confusions
            ]
        )
        self.confusions.choose(0)

    def _list(self, index: QModelIndex) -> None:
        confusion = self._agreement.confusions[index.row()]
        self.accept()
        title = tr(
            "{ours} here, {theirs} in {name}",
            ours=confusion.ours,
            theirs=confusion.theirs,
            name=self._name,
        )
        self.words_wanted.emit(title, confusion.words, self._agreement.layer)


def _figures(figures: Figures) -> str:
    kappa = tr("undefined") if figures.kappa is None else f"{figures.kappa:.3f}"
    # Rounded down, so that 100% means every word.
    return tr(
        "{percent}% agreement, Cohen’s kappa {kappa}",
        percent=1000 * figures.agreed // figures.words / 10,
        kappa=kappa,
    )


def _remarks(agreement: Agreement) -> list[str]:
    checked, independent = agreement.checked, agreement.independent
    counted = independent if independent.words else checked
    remarks = [_agreed(agreement.kind, counted)]
    if not independent.words:
        remarks.append(
            tr("But each was copied, merged or imported into both, and not decided twice.")
        )
    elif copied := checked.words - independent.words:
        remarks.append(_with_copied(agreement.kind, copied, _figures(checked)))
    if agreement.unmatched:
        remarks.append(
            trn(
                "Left out: {count} word that the other divides or spells differently, or lacks.",
                "Left out: {count} words that the other divides or spells differently, or lacks.",
                agreement.unmatched,
            )
        )
    return remarks


def _agreed(kind: LayerKind, figures: Figures) -> str:
    if kind is LayerKind.TAG:
        return trn(
            "The tags are the same on {agreed} of the {count} word that you both checked.",
            "The tags are the same on {agreed} of the {count} words that you both checked.",
            figures.words,
            agreed=f"{figures.agreed:,}",
        )
    return trn(
        "The values are the same on {agreed} of the {count} word that you both checked.",
        "The values are the same on {agreed} of the {count} words that you both checked.",
        figures.words,
        agreed=f"{figures.agreed:,}",
    )


def _with_copied(kind: LayerKind, copied: int, figures: str) -> str:
    if kind is LayerKind.TAG:
        return trn(
            "With the {count} tag that was copied, merged or imported into both: {figures}.",
            "With the {count} tags that were copied, merged or imported into both: {figures}.",
            copied,
            figures=figures,
        )
    return trn(
        "With the {count} value that was copied, merged or imported into both: {figures}.",
        "With the {count} values that were copied, merged or imported into both: {figures}.",
        copied,
        figures=figures,
    )
