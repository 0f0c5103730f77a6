"""The choices of how to read one file, each starting at what was detected."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QPushButton, QWidget

from hmmdesk.formats import ENCODINGS, FORMATS, NO_COLUMN, ReadOptions, Unit
from hmmdesk.gui.widgets.labels import label
from hmmdesk.project.importing.candidates import Candidate, same_table
from hmmdesk.translation import tr

_TYPING_MS = 400
_UNITS = {Unit.WORDS.value: tr("Words"), Unit.MORPHEMES.value: tr("Morphemes")}


class ReadingForm(QWidget):
    changed = Signal(ReadOptions)

    def __init__(self) -> None:
        super().__init__()
        self._options = ReadOptions()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._captions: dict[QWidget, QWidget] = {}
        self.format = self._choice(tr("&Format"), 0, 0)
        self.encoding = self._choice(tr("&Encoding"), 0, 2)
        self.sheet = self._choice(tr("S&heet"), 0, 2)
        self.unit = self._choice(tr("Un&it"), 1, 0)
        self.unit.setToolTip(tr("What takes a tag."))
        self.to_morphemes = QPushButton(tr("Read it by mor&pheme"), autoDefault=False)
        self._grid.addWidget(self.to_morphemes, 1, 3)
        self.word_column = self._choice(tr("&Words"), 2, 0)
        self.column = self._choice(tr("&Tags"), 2, 2)
        self.letters = QLineEdit(placeholderText=tr("such as  ' - = 7"))
        self.letters.setToolTip(tr("These characters are letters, and never split a word."))
        self._place(tr("Also &letters"), self.letters, 3, 0)
        self.sentence_per_line = QCheckBox(tr("One &sentence a line"))
        self.tokenised = QCheckBox(tr("Already toke&nised: only spaces part the words"))
        self._grid.addWidget(self.sentence_per_line, 3, 2, 1, 2)
        self._grid.addWidget(self.tokenised, 4, 1, 1, 3)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._typing.timeout.connect(self._announce)
        self.letters.textEdited.connect(lambda: self._typing.start())
        self.sentence_per_line.clicked.connect(self._announce)
        self.tokenised.clicked.connect(self._announce)
        self.to_morphemes.clicked.connect(self._take_morphemes)

    def show_candidate(self, candidate: Candidate) -> None:
        asked, found = candidate.options, candidate.detected
        self._options = asked
        formats = [(name, kind.title) for name, kind in FORMATS.items()]
        words = [(one.value, one.title) for one in candidate.columns if one.for_words]
        columns = [(one.value, one.title) for one in candidate.columns if one.for_tags]
        _fill(self.format, formats, asked.format, found.format)
        _fill(self.encoding, ENCODINGS, asked.encoding, found.encoding)
        _fill(self.sheet, [(name, name) for name in candidate.sheets], asked.sheet, None)
        _fill(self.unit, _UNITS.items(), asked.unit, found.unit)
        _fill(self.word_column, words, asked.word_column, found.word_column)
        listed = found.column is None or found.column in dict(columns)
        _fill(self.column, columns, asked.column, found.column if listed else NO_COLUMN)
        if self._typed_letters() != asked.letters and not self._typing.isActive():
            self.letters.setText(asked.letters)
        self.sentence_per_line.setChecked(asked.sentence_per_line)
        self.tokenised.setChecked(asked.tokenised)
        kind = FORMATS.get(found.format or asked.format or "")
        self.format.setEnabled(not (kind and kind.packed and not kind.running_text))
        self.encoding.setEnabled(not (kind and kind.packed))
        # A workbook has no encoding, so the two choices share a place.
        has_sheets = len(candidate.sheets) > 1 or bool(asked.sheet and candidate.error)
        self._reveal(self.sheet, has_sheets)
        self._reveal(self.encoding, not has_sheets)
        for box, choices, chosen in (
            (self.word_column, words, asked.word_column),
            (self.column, columns, asked.column),
        ):
            self._reveal(box, bool(choices) or (chosen is not None and bool(candidate.error)))
        self._reveal(self.unit, bool(found.unit or (asked.unit and candidate.error)))
        self._reveal(self.to_morphemes, candidate.survey.tags_on_morphemes)
        running_text = bool(kind and kind.running_text)
        was_cut = candidate.document is not None and candidate.document.was_cut
        self._reveal(self.sentence_per_line, running_text)
        for widget in (self.letters, self.tokenised):
            self._reveal(widget, running_text or was_cut)

    def finish_typing(self) -> None:
        if self._typing.isActive():
            self._announce()

    def _choice(self, caption: str, row: int, column: int) -> QComboBox:
        box = QComboBox(minimumContentsLength=8, maxVisibleItems=20)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.activated.connect(self._announce)
        self._place(caption, box, row, column)
        return box

    def _place(self, caption: str, field: QWidget, row: int, column: int) -> None:
        text = self._captions[field] = label(caption)
        text.setBuddy(field)
        self._grid.addWidget(text, row, column)
        self._grid.addWidget(field, row, column + 1)
        self._grid.setColumnStretch(column + 1, 1)

    def _reveal(self, field: QWidget, visible: bool) -> None:
        field.setVisible(visible)
        self._captions.get(field, field).setVisible(visible)

    def _typed_letters(self) -> str:
        return "".join(self.letters.text().split())

    def _take_morphemes(self) -> None:
        self.unit.setCurrentIndex(self.unit.findData(Unit.MORPHEMES.value))
        self.unit.setFocus()
        self._announce()

    def _announce(self) -> None:
        self._typing.stop()
        format, sheet, unit = (box.currentData() for box in (self.format, self.sheet, self.unit))
        table = replace(self._options, format=format, sheet=sheet, unit=unit)
        same = same_table(table, self._options)
        self._options = replace(
            table,
            encoding=self.encoding.currentData(),
            column=self.column.currentData() if same else None,
            word_column=self.word_column.currentData() if same else None,
            letters=self._typed_letters(),
            sentence_per_line=self.sentence_per_line.isChecked(),
            tokenised=self.tokenised.isChecked(),
        )
        self.changed.emit(self._options)


def _fill(
    box: QComboBox, choices: Iterable[tuple[str, str]], asked: str | None, found: str | None
) -> None:
    titles = dict(choices)
    if asked is not None:
        titles.setdefault(asked, asked)
    box.clear()
    detected = asked is None and found is not None
    automatic = tr("{choice}  (detected)", choice=titles.get(found or "", found))
    box.addItem(automatic if detected else tr("Detect"), None)
    for value, title in titles.items():
        box.addItem(title, value)
    box.setCurrentIndex(0 if asked is None else box.findData(asked))
    box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 30, 700))
