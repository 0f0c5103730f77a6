"""The concordance's panel, and what its keys do to the lines."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QVBoxLayout, QWidget

from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.background.tasks import Tasks
from hmmdesk.gui.concordance.form import Form
from hmmdesk.gui.concordance.lines_model import TICK
from hmmdesk.gui.concordance.lines_view import LinesView
from hmmdesk.gui.concordance.listing import LineSource, Listing
from hmmdesk.gui.shell.stored_preferences import Preferences
from hmmdesk.gui.widgets.labels import button_text, label, mouse_button, tooltip
from hmmdesk.gui.widgets.tag_picker import TagPicker
from hmmdesk.gui.workspace.workspace import Workspace
from hmmdesk.project.concordance import batches
from hmmdesk.project.concordance.lines import LineOrder, Lines
from hmmdesk.project.concordance.search import Query
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import Tag
from hmmdesk.translation import tr, trn
from hmmdesk.wording import isolated

_TITLE = tr("Concordance")
_ORDERS = {
    LineOrder.TEXT: tr("As &in the text"),
    LineOrder.WORD: tr("By &word"),
    LineOrder.BEFORE: tr("By the words &before"),
    LineOrder.AFTER: tr("By the words &after"),
    LineOrder.TAG: tr("By &tag"),
    LineOrder.STATE: tr("By &state"),
    LineOrder.TICKED: tr("Ticked &first"),
}


class ConcordancePanel(QWidget):
    export_wanted = Signal()

    def __init__(self, workspace: Workspace, tasks: Tasks, preferences: Preferences) -> None:
        super().__init__(workspace)
        self._workspace, self._editor, self._preferences = workspace, workspace.editor, preferences
        self._place: int | None = None
        """The id of the word whose line is the current one."""
        self.listing = Listing(workspace.editor, tasks, self)
        self.model = self.listing.model
        self.form = Form()
        self.view = LinesView(self.model)
        self.picker = TagPicker(self.view)
        self.summary = label()
        self.again = mouse_button(tr("Search again"))
        self.go = mouse_button("")
        self.retag = mouse_button(tr("Retag…"))
        self.export = mouse_button(tr("Export…"))
        self._arrange()
        self._connect()
        self._use_font()
        self._refresh()
        self.hide()
        tasks.changed.connect(self._refresh)

    def open(self) -> None:
        self._workspace.drawer.open(self)

    def ask(self) -> None:
        self.form.show()
        self.open()
        self.form.word.setFocus()
        self.form.word.selectAll()

    def show_lines(self, source: LineSource) -> None:
        """Lines that the form did not ask for."""
        self.form.hide()
        self.listing.show(source)
        self.open()
        self.view.setFocus()

    def search(self, read: Callable[[ProjectState], Query], *, to_lines: bool = True) -> None:
        self.form.show()
        self.open()
        try:
            query = read(self._editor.state)
        except HmmdeskError as error:
            self.listing.clear(str(error))
            return
        if read != self.form.read:
            self.form.write(query, self._editor.state)
        self.listing.show(
            LineSource(_TITLE, lambda finder, progress: finder.search(query, progress))
        )
        if to_lines:
            self.view.setFocus()

    def offer_orders(self) -> None:
        """What a click on a heading does, for the keyboard."""
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for order, title in _ORDERS.items():
            menu.addAction(title, partial(self._sort, order))
        menu.popup(self.view.mapToGlobal(self.view.viewport().pos()))

    def open_picker(self) -> None:
        if len(self.model.lines):
            state = self._editor.state
            tags = sorted(state.tagset, key=lambda tag: -state.count(tag.id))
            # Beside the keyword, which the list must not hide, and with the table's whole height.
            corner = self.view.viewport().geometry().topRight()
            anchor = self.view.rect().adjusted(corner.x(), 0, 0, 1 - self.view.height())
            self.picker.open(tags, anchor)

    def confirm(self) -> None:
        source, offer = self.listing.source, self.model.offer
        if source is None or (self.listing.busy and not len(self.model.lines)):
            if source is None or source.origin is not None:
                # She takes herself to be back in the text, so her next key must not hit the lines.
                self._editor.told.emit(tr("The lines were not ready yet, so none was changed."))
                self._go_back()
            return
        if self.model.lines.ticked.any():
            lines = self._take_ticked()
            if offer:
                self._decide(partial(batches.retag, lines=lines, name=offer.name))
            else:
                self._decide(partial(batches.confirm, lines=lines))
        elif source.origin is None:
            self._editor.told.emit(
                tr("Tick lines with Space, or all with Ctrl+A. Enter confirms them.")
            )
        if source.origin is not None:
            self._go_back()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._go_back()
        elif event.key() == Qt.Key.Key_F5:
            self.listing.renew()
        elif event.key() == Qt.Key.Key_Down:
            self.view.setFocus()
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.picker.dismiss()
        super().hideEvent(event)

    def _arrange(self) -> None:
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.again.setToolTip(tr("The project or the model has changed since this search (F5)"))
        self.go.setToolTip(tr("The ticked lines (Enter)"))
        self.retag.setToolTip(tr("The ticked lines, or else the current one (a tag’s key, or /)"))
        foot = QHBoxLayout()
        foot.addWidget(self.summary, 1)
        for button in (self.again, self.go, self.retag, self.export):
            foot.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 0, 4, 0)
        column.setSpacing(3)
        column.addWidget(self.form)
        column.addWidget(self.view, 1)
        column.addLayout(foot)

    def _connect(self) -> None:
        view, listing = self.view, self.listing
        self.form.submitted.connect(lambda: self.search(self.form.read))
        self.form.adjusted.connect(lambda: self.search(self.form.read, to_lines=False))
        for field in self.form.fields:
            field.entered.connect(listing.warm_up)
        view.visited.connect(self._visit)
        view.typed.connect(self._type)
        view.confirmed.connect(self.confirm)
        view.left.connect(self._workspace.setFocus)
        view.horizontalHeader().sectionClicked.connect(self._click_heading)
        self.picker.picked.connect(self._retag)
        self.again.clicked.connect(lambda: listing.renew())
        self.go.clicked.connect(self.confirm)
        self.retag.clicked.connect(self.open_picker)
        self.export.clicked.connect(self.export_wanted)
        listing.arrived.connect(self._find_place)
        self.model.changed.connect(self._refresh)
        self._editor.session.snapshot_ready.connect(self._take_snapshot)
        self._preferences.font_changed.connect(self._use_font)

    def _use_font(self) -> None:
        self.view.set_text_font(self._preferences.font)

    def _visit(self, word: int) -> None:
        self._place = int(self.model.lines.state.corpus.word_ids[word])
        self._editor.go_to(word)

    def _find_place(self, fresh: bool) -> None:
        lines, source = self.model.lines, self.listing.source
        arriving = fresh and self.window().focusWidget() is self.view
        word = None if fresh else lines.state.corpus.find(self._place)
        if len(lines) and word is not None:
            self.view.choose(int(np.abs(lines.words - word).argmin()))
        elif len(lines):
            self._place = None
            self.view.choose(0)
            if arriving and source and source.origin is None:
                self.view.visit(self.view.row)
        elif arriving and self.form.isVisible():
            self.ask()

    def _take_snapshot(self) -> None:
        if self._is_unattended() and self._editor.session.at_rest and self.listing.outdated:
            self.listing.renew(self._is_unattended)
        self._refresh()

    def _is_unattended(self) -> bool:
        """Lines that the person may be reading, or has ticked, must not change by themselves."""
        attended = (
            self.isAncestorOf(self.window().focusWidget() or self._workspace) or self.underMouse()
        )
        return self.isVisible() and not attended and not self.model.lines.ticked.any()

    def _click_heading(self, column: int) -> None:
        if column == TICK:
            self.model.tick_all_or_none()
        else:
            self._sort(self.model.orders[column])

    def _sort(self, order: LineOrder) -> None:
        self._place = None
        self.listing.sort(order)
        self._refresh()

    def _type(self, keys: list[str]) -> None:
        by_key = self._editor.state.tagset.by_key
        if "/" in keys:
            self.open_picker()
        elif tag := next((by_key[key] for key in keys if key in by_key), None):
            self._retag(tag.name)
        else:
            self._editor.told.emit(
                tr("No tag has the key {key}. Press / for the list of tags.", key=keys[-1])
            )

    def _retag(self, name: str) -> None:
        lines, row = self.model.lines, self.view.row
        if lines.ticked.any():
            self._decide(partial(batches.retag, lines=self._take_ticked(), name=name))
        elif row >= 0:
            self._decide(partial(batches.retag, lines=lines.take(slice(row, row + 1)), name=name))
            self.view.visit(row + 1)

    def _take_ticked(self) -> Lines:
        """The ticks go at once, or a quick second key would decide the same lines again."""
        lines = self.model.lines
        self.model.tick(slice(None), False)
        return lines.take(lines.ticked)

    def _decide(self, plan: Callable[[ProjectState], Action | None]) -> None:
        editor, source = self._editor, self.listing.source
        origin = source.origin if source else None

        def planned(state: ProjectState) -> Action | None:
            action = plan(state)
            if action is None:
                editor.told.emit(tr("Those lines leave nothing to change."))
            return replace(action, word_id=origin) if action and origin is not None else action

        editor.session.perform(
            planned, lambda: editor.told.emit(tr("Done: {action}", action=editor.state.undo_label))
        )

    def _go_back(self) -> None:
        source = self.listing.source
        word = self._editor.corpus.find(source.origin) if source else None
        self._workspace.drawer.dismiss()
        if word is not None:
            self.listing.clear()
            if word != self._editor.cursor:
                self._editor.go_to(word)

    def _refresh(self) -> None:
        listing, lines, offer = self.listing, self.model.lines, self.model.offer
        ticked = int(np.count_nonzero(lines.ticked))
        self.form.list_tags(self._editor.state.tagset)
        self.setWindowTitle(listing.source.title if listing.source else _TITLE)
        self.summary.setText(self._summary(ticked))
        self.summary.setToolTip(tooltip(self.summary.text()))
        self.go.setText(
            tr("Tag as {tag}", tag=button_text(offer.name[:20])) if offer else tr("Confirm")
        )
        self.go.setEnabled(ticked > 0)
        self.again.setVisible(listing.outdated)
        for button in (self.retag, self.export):
            button.setEnabled(len(lines) > 0)
        column = {order: at for at, order in self.model.orders.items()}.get(listing.order, -1)
        order = Qt.SortOrder.DescendingOrder if listing.descending else Qt.SortOrder.AscendingOrder
        self.view.horizontalHeader().setSortIndicator(column, order)

    def _summary(self, ticked: int) -> str:
        listing, count, offer = self.listing, len(self.model.lines), self.model.offer
        if listing.source is None:
            return listing.problem or tr("Fill in any part of the form, and press Enter.")
        if (listing.busy or listing.cancelled) and not count:
            return tr("Searching…") if listing.busy else tr("The search was cancelled.")
        if listing.before_learning and not ticked:
            return trn(
                "{count} line, found before the model had its suggestions ready",
                "{count} lines, found before the model had its suggestions ready",
                count,
            )
        if not count:
            return tr("Nothing was found.")
        if ticked:
            enter = _what_enter_does(offer, goes_back=listing.source.origin is not None)
            return tr(
                "{ticked} of {count} ticked  ·  {enter}  ·  a tag’s key retags them",
                ticked=f"{ticked:,}",
                count=f"{count:,}",
                enter=enter,
            )
        return trn(
            "{count} line  ·  Space ticks, Ctrl+A ticks all  ·  a tag’s key retags",
            "{count} lines  ·  Space ticks, Ctrl+A ticks all  ·  a tag’s key retags",
            count,
        )


def _what_enter_does(offer: Tag | None, goes_back: bool) -> str:
    if offer is None:
        return tr("Enter confirms them and goes back") if goes_back else tr("Enter confirms them")
    tag = isolated(offer.name)
    return (
        tr("Enter tags them {tag} and goes back", tag=tag)
        if goes_back
        else tr("Enter tags them {tag}", tag=tag)
    )
