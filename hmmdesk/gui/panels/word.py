"""The word under the cursor, and its ranked alternatives."""

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from hmmdesk.gui.editor import Editor
from hmmdesk.gui.labels import isolated, label
from hmmdesk.gui.rows import Column, Row, RowsView
from hmmdesk.gui.text.model import WordModel

_WORD_SCALE = 1.4


class WordPanel(QWidget):
    def __init__(self, editor: Editor, model: WordModel) -> None:
        super().__init__()
        self._editor, self._model = editor, model
        self.word = label()
        self.summary = label(quiet=True)
        self.advice = label(wrap=True, quiet=True)
        self.alternatives = RowsView(
            "Alternatives",
            [
                Column("Key", "Key"),
                Column("Tag", tinted=True),
                Column("Probability", "Probability    ", numeric=True, bar=True),
            ],
        )
        view = self.alternatives
        height = view.header().sizeHint().height() + 9 * (view.fontMetrics().height() + 6)
        view.setFixedHeight(height + 2 * view.frameWidth())
        layout = QVBoxLayout(self)
        for widget in (self.word, self.summary, view, self.advice):
            # A long word must not widen the panel, or the whole text would wrap anew.
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, widget.sizePolicy().verticalPolicy())
            layout.addWidget(widget)
        layout.addStretch()
        view.clicked.connect(lambda index: editor.take_alternative(index.row() + 1))
        editor.cursor_moved.connect(self._refresh)
        model.dataChanged.connect(self._refresh)
        model.modelReset.connect(self._refresh)
        self._refresh()

    def set_text_font(self, font: QFont) -> None:
        large = QFont(font)
        large.setPointSizeF(min(font.pointSizeF() * _WORD_SCALE, 28))
        self.word.setFont(large)
        # Fallback fonts differ in height, and the list below should not jump from word to word.
        self.word.setFixedHeight(round(self.word.fontMetrics().height() * 1.5))

    def _refresh(self) -> None:
        editor = self._editor
        if editor.cursor >= editor.corpus.word_count:
            for text in (self.word, self.summary, self.advice):
                text.clear()
            self.alternatives.rows.show([])
            return
        cell = self._model.cell(editor.cursor)
        self.word.setText(cell.word[:80])
        self.summary.setText(f"\u200e{cell.summary}")
        rows = []
        for rank, option in enumerate(editor.suggestions.alternatives(editor.cursor), 1):
            tag = editor.state.tagset.by_id[option.tag_id]
            rows.append(
                Row(
                    (str(rank), tag.name, _percent(option.probability)),
                    f"{tag.name}  {tag.description}",
                    bold=tag == cell.tag,
                    colour=tag.colour,
                    share=option.probability,
                )
            )
        self.alternatives.rows.show(rows)
        if rows and cell.tag and cell.tag.description:
            self.advice.setText(f"\u200e{isolated(cell.tag.name)}: {cell.tag.description}")
        else:
            self.advice.setText("" if rows else self._why_none())

    def _why_none(self) -> str:
        if not self._editor.state.tagset:
            return "There are no tags yet. Press / and type a name to create the first."
        if self._editor.suggestions.lesson is None:
            return "The model is learning. You can start tagging meanwhile."
        return (
            "Press a tag’s key, or / for the list. Words that you have tagged get suggestions at "
            "once, and other words when about 50 are tagged."
        )


def _percent(probability: float) -> str:
    """Never 0% or 100%: the model rules nothing out."""
    percent = round(100 * probability)
    return "<1%" if percent < 1 else ">99%" if percent > 99 else f"{percent}%"
