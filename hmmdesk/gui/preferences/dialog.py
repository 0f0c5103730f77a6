"""The preferences: some for this computer, and some that the open project keeps."""

from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFontComboBox,
    QFormLayout,
    QGroupBox,
    QLabel,
    QSpinBox,
    QWidget,
)

from hmmdesk.gui.shell.stored_preferences import FONT_SIZES, Preferences
from hmmdesk.gui.widgets.dialog import Dialog
from hmmdesk.gui.widgets.fields import Field
from hmmdesk.gui.widgets.labels import FittedLabel
from hmmdesk.gui.widgets.theme import THEMES
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.translation import tr

_DIRECTIONS = {
    None: tr("As the script suggests"),
    False: tr("Left to right"),
    True: tr("Right to left"),
}
_SAMPLE = "Ọ̀rọ̀  ɔ̃ n̥ t͡ʃ  کلمه  слово"


@dataclass(frozen=True)
class PreferencesChoice:
    annotator: str
    font: QFont
    theme: str
    right_to_left: bool | None
    doubt_below: float


class PreferencesDialog(Dialog):
    chosen = Signal(PreferencesChoice)

    def __init__(
        self,
        parent: QWidget,
        preferences: Preferences,
        settings: ProjectSettings | None,
        sample: str,
    ) -> None:
        """`settings` are the open project's, and `sample` is some of its text."""
        super().__init__(parent, tr("Preferences"), tr("OK"), 36)
        self._font = preferences.font
        self.annotator = Field(tr("Your name"))
        self.annotator.setText(preferences.annotator)
        self.family = QFontComboBox()
        self.family.setCurrentFont(self._font)
        self.points = QDoubleSpinBox(decimals=1, minimum=FONT_SIZES[0], maximum=FONT_SIZES[1])
        self.points.setValue(self._font.pointSizeF())
        self.sample = FittedLabel()
        self.sample.setFixedHeight(3 * self.fontMetrics().height())
        self.theme = QComboBox()
        for name, title in THEMES.items():
            self.theme.addItem(title, name)
        self.theme.setCurrentIndex(max(0, self.theme.findData(preferences.theme)))
        self.direction = QComboBox()
        self.direction.addItems(list(_DIRECTIONS.values()))
        self.direction.setCurrentIndex(
            list(_DIRECTIONS).index((settings or ProjectSettings()).right_to_left)
        )
        self.doubt = QSpinBox(minimum=30, maximum=99, singleStep=5, suffix="%")
        self.doubt.setValue(round(100 * (settings or ProjectSettings()).doubt_below))
        self.doubt.setToolTip(
            tr("A higher figure marks more of the model’s errors, and more words.")
        )
        self._group(
            tr("On this computer"),
            (tr("Your &name, recorded with each decision"), self.annotator),
            (tr("&Font of the text"), self.family),
            (tr("&Size"), self.points),
            ("", self.sample),
            (tr("&Theme"), self.theme),
        )
        self._group(
            tr("In this project"),
            (tr("&Direction of the text"), self.direction),
            (tr("A suggestion is do&ubtful below"), self.doubt),
        ).setEnabled(settings is not None)
        self.family.currentFontChanged.connect(lambda font: self._show_font(font.family()))
        self.points.valueChanged.connect(lambda: self._show_font(None))
        self.sample.setFont(self._font)
        self.sample.set_text(sample or _SAMPLE)
        captions = [one for one in self.findChildren(QLabel) if one.buddy()]
        widest = max(one.sizeHint().width() for one in captions)
        for caption in captions:
            caption.setMinimumWidth(widest)
        self.annotator.selectAll()
        self.annotator.setFocus()

    def accept(self) -> None:
        name = self.annotator.text().strip()
        if not name:
            self.complain(tr("Type the name that your colleagues should see."))
            return
        super().accept()
        direction = list(_DIRECTIONS)[self.direction.currentIndex()]
        theme, doubt = self.theme.currentData(), self.doubt.value() / 100
        self.chosen.emit(PreferencesChoice(name, self._font, theme, direction, doubt))

    def _show_font(self, family: str | None) -> None:
        if family:
            self._font.setFamilies([family])
        self._font.setPointSizeF(self.points.value())
        self.sample.setFont(self._font)
        self.sample.set_text(self.sample.whole)

    def _group(self, title: str, *rows: tuple[str, QWidget]) -> QGroupBox:
        group = QGroupBox(title)
        form = QFormLayout(group)
        for caption, field in rows:
            form.addRow(caption, field)
        self.body.addWidget(group)
        return group
