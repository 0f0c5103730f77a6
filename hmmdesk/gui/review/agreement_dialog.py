"""How far annotators agree. It stays open while its words are looked at in the concordance."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QPushButton, QTabWidget, QWidget

from hmmdesk.formats import LayerKind
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.labels import heading, label
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.project.review.agreement import Agreement, Comparison, Words, decimal, percent
from hmmdesk.translation import tr
from hmmdesk.wording import isolated

_MOST_ROWS = 2000
"""Of lemmas there may be far more, which an export has."""


class AgreementDialog(Dialog):
    words_wanted = Signal(str, object, int)
    """A title, the ids of the words, and their layer."""

    def __init__(self, parent: QWidget, comparison: Comparison) -> None:
        super().__init__(parent, tr("Agreement"), None, 24)
        self._comparison = comparison
        self.layer = QComboBox()
        self.layer.addItems([agreement.title for agreement in comparison.agreements])
        self.figures = heading("")
        self.remarks = label(wrap=True)
        words = Column(tr("Words"), "000,000   ", numeric=True, bar=True)
        self.pairs = ListView(tr("What differs"), [Column(""), Column(""), words], selectable=True)
        figures = [
            Column(tr("Agreement"), tr("Agreement") + "  ", numeric=True),
            Column("", tr("undefined"), numeric=True),
        ]
        self.values = ListView(tr("Each value"), [Column(""), words, *figures], selectable=True)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.pairs, tr("What &differs"))
        self.tabs.addTab(self.values, "")
        self.export = QPushButton(tr("E&xport…"), autoDefault=False)
        if len(comparison.agreements) > 1:
            form = QFormLayout()
            form.addRow(tr("&Layer"), self.layer)
            self.body.addLayout(form)
        self.body.addWidget(self.figures)
        self.body.addWidget(self.remarks)
        self.body.addWidget(self.tabs, 1)
        self.body.addWidget(label(tr("Enter or a double click lists a row’s words."), quiet=True))
        self.foot.insertWidget(0, self.export)
        self.go.setDefault(False)
        self.go.setAutoDefault(False)
        self.layer.currentIndexChanged.connect(self._show)
        self.pairs.activated.connect(lambda at: self._list(self._agreement.pairs[at.row()]))
        self.values.activated.connect(lambda at: self._list(self._agreement.values[at.row()][0]))
        self._show()
        self.pairs.setFocus()
        self.fit(29, 23)

    @property
    def _agreement(self) -> Agreement:
        return self._comparison.agreements[self.layer.currentIndex()]

    def _show(self) -> None:
        agreement, two = self._agreement, self._agreement.measure == "kappa"
        self.figures.setText(agreement.summary)
        self.remarks.setText("\u200e" + " ".join([agreement.basis, *self._comparison.remarks]))
        self.tabs.setTabText(
            1, tr("Each &tag") if agreement.kind is LayerKind.TAG else tr("Each &value")
        )
        sides = agreement.annotators if two else (tr("One chose"), tr("Another chose"))
        self.pairs.rows.rename(dict(enumerate(sides)))
        self.values.rows.rename({0: agreement.title, 3: tr("Kappa") if two else tr("Alpha")})
        _fill(self.pairs, [(words, ()) for words in agreement.pairs[:_MOST_ROWS]])
        _fill(
            self.values,
            [
                (words, (percent(own.observed), decimal(own.coefficient)))
                for words, own in agreement.values[:_MOST_ROWS]
            ],
        )

    def _list(self, words: Words) -> None:
        agreement, values = self._agreement, list(map(isolated, words.values))
        if len(values) == 1:
            title = tr("{value}, as somebody chose", value=values[0])
        elif agreement.measure == "kappa":
            one, other = map(isolated, agreement.annotators)
            fields = {"one": one, "other": other, "value": values[0], "rival": values[1]}
            title = tr("{one} chose {value}, {other} chose {rival}", **fields)
        else:
            title = tr("One chose {value}, another {rival}", value=values[0], rival=values[1])
        self.words_wanted.emit(title, words.ids, agreement.layer_id)


def _fill(view: ListView, rows: Sequence[tuple[Words, tuple[str, ...]]]) -> None:
    most = max((len(words.ids) for words, _ in rows), default=1)
    view.rows.show(
        [
            Row(
                (*words.values, f"{len(words.ids):,}", *figures),
                "\n".join(words.values),
                share=len(words.ids) / most,
            )
            for words, figures in rows
        ]
    )
    view.choose(0)
