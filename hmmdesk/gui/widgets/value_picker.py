"""Typing a lemma, a gloss or features in place, above a list of completions."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QWidget

from hmmdesk.gui.widgets.fields import is_enter
from hmmdesk.gui.widgets.list_view import Column, Row
from hmmdesk.gui.widgets.picker import Picker, ctrl_enter
from hmmdesk.learning.suggestions.completion import BundleCompleter, Completer, Completion
from hmmdesk.project.layers.bundles import briefly, features_of
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tag
from hmmdesk.translation import tr
from hmmdesk.wording import is_one_line

_LEMMA_WIDTH = 44
_LEMMA_ROWS = 2


class ValuePicker(Picker):
    """Enter takes the chosen row. Where that would be a surprise, no row is chosen beforehand."""

    def __init__(self, parent: QWidget) -> None:
        columns = [Column(tr("Value")), Column(tr("Remark"), "n" * 19, numeric=True, quiet=True)]
        super().__init__(parent, "", tr("Completions"), columns)
        self._completer = Completer(ProjectState.empty())

    def open(
        self,
        completer: Completer,
        anchor: QRect,
        text: str = "",
        font: QFont | None = None,
        *,
        focus: bool = True,
    ) -> None:
        """The list opens below `anchor`. `text` is selected, so that typing replaces it."""
        self._completer = completer
        title = completer.state.layer.title
        bundles = isinstance(completer, BundleCompleter)
        self.letters_wide = Picker.letters_wide if bundles else _LEMMA_WIDTH
        self.least_rows = Picker.least_rows if bundles else _LEMMA_ROWS
        self.query.setAccessibleName(title)
        self.query.setPlaceholderText(
            tr("Values, such as plur gen, or -case") if bundles else title
        )
        self.query.setFont(font if font and not bundles else self.font())
        self._show_at(anchor, text, focus=focus)

    def _press(self, event: QKeyEvent) -> bool:
        row = self.list.currentIndex().row()
        if event.key() == Qt.Key.Key_Tab and not isinstance(self._completer, BundleCompleter):
            # As in a shell: take the completion, and go on typing.
            if later := self._names[max(row, bool(self._typed)) :]:
                self.query.setText(later[0])
            return True
        if is_enter(event) and not is_one_line(self._typed):
            return True
        return super()._press(event)

    def _rows(self) -> tuple[list[str], list[Row], int]:
        completer, typed = self._completer, self._typed
        if not is_one_line(typed):
            return [], [Row((tr("No tabs or line breaks"), ""))], -1
        found = completer.complete(typed)
        if isinstance(completer, BundleCompleter) and len(found) == 1 and not typed.isascii():
            # Features are spelt in Latin letters, whatever her keyboard types.
            found = [*completer.complete(self.query.readings[1])[:-1], *found]
        chosen = 0 if found and self._is_safe(found[0]) and not found[0].is_guess else -1
        return [one.name for one in found], list(map(self._row, found)), chosen

    def _is_safe(self, one: Completion) -> bool:
        """A slip of the finger must not make a bundle of some other convention."""
        odd = isinstance(self._completer, BundleCompleter) and features_of(one.name) is None
        return self._completer.is_allowed(one.name) and not (odd and not one.count)

    def _row(self, one: Completion) -> Row:
        tag = Tag(one.name)
        text = (
            briefly(tag, one.ambiguous)
            if isinstance(self._completer, BundleCompleter)
            else tag.title
        )
        if not self._completer.is_allowed(one.name):
            remark = (
                tr("not listed: {key}", key=ctrl_enter())
                if one.name == self._typed
                else tr("not listed")
            )
        elif one.name == NO_VALUE:
            remark = tr("no value")
        elif not self._is_safe(one):
            remark = tr("new: {key}", key=ctrl_enter())
        else:
            count = f"{one.count:,}" if one.count else tr("new")
            remark = f"{one.meaning} · {count}" if 0 < len(one.meaning) <= 14 else count
        return Row((text, remark), f"{one.name}\n{one.meaning}".strip())
