"""The concordance's form: a word, its tag, value and state, its neighbours and its context."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from hmmdesk.formats import ContextKind, LayerKind
from hmmdesk.gui.widgets.fields import Field
from hmmdesk.project.concordance.in_context import ContextPart
from hmmdesk.project.concordance.query_syntax import (
    read_context_term,
    read_term,
    read_value,
    write_term,
)
from hmmdesk.project.concordance.search import Condition, Match, Query, Term
from hmmdesk.project.sentence_context.lines import GROUPS
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG, Tagset
from hmmdesk.translation import tr

TERMS = tr("A word or a tag, or one of: prefix*  *suffix  /regular expression/  [TAG]")
_VALUES = tr("A value, _ for no value, or one of: prefix*  *suffix  /regular expression/")
_FEATURES = tr("Features that it has, such as Case=Gen or gen plur, or a whole bundle with its |")
_CONTEXT = tr("Any part of it, or one of: prefix*  *suffix  /regular expression/")
_MATCHES = {
    Match.WHOLE: tr("Word is"),
    Match.PREFIX: tr("Starts with"),
    Match.SUFFIX: tr("Ends with"),
    Match.PART: tr("Contains"),
    Match.PATTERN: tr("Regular expression"),
    Match.NOTE: tr("Its note has"),
}
_CONDITIONS = {
    Condition.ANY: tr("Any state"),
    Condition.OPEN: tr("Not checked yet"),
    Condition.SUGGESTED: tr("Suggested"),
    Condition.DOUBTFUL: tr("Doubtful"),
    Condition.BLANK: tr("No tag"),
    Condition.UNCHECKED: tr("Unchecked, from a file"),
    Condition.CHECKED: tr("Checked"),
    Condition.CORRECTED: tr("Corrected"),
    Condition.FLAGGED: tr("Flagged"),
    Condition.NOTED: tr("With a note"),
}
PARTS: dict[ContextPart, str] = {
    ContextKind.TRANSLATION: tr("Translation"),
    ContextKind.SPEAKER: tr("Speaker"),
    ContextKind.REFERENCE: tr("Reference"),
    ContextKind.HEADING: tr("Heading"),
    ContextKind.COMMENT: tr("Comment"),
    ContextKind.TIME: tr("Time"),
    GROUPS: tr("Whole word"),
}


class Form(QWidget):
    submitted = Signal()
    """By Enter in a field, after which the person wants the lines."""
    adjusted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.layer = _choice(tr("Layer"), [], 8)
        self.layer.setToolTip(tr("The layer to search and to change"))
        self.value = Field(tr("Value"), tr("Any value"))
        self.match = _choice(tr("How the word matches"), [_MATCHES[match] for match in Match], 15)
        self.word = Field(tr("Word"), tr("Any word"))
        self.tag = _choice(tr("Tag"), [], 8)
        self.condition = _choice(
            tr("State"), [_CONDITIONS[condition] for condition in Condition], 13
        )
        self.before = Field(tr("Word or tag before"), tr("Word or tag before"))
        self.after = Field(tr("Word or tag after"), tr("Word or tag after"))
        self.part = _choice(tr("Part of the context"), [], 9)
        self.part.setToolTip(tr("What to search of all that the file says about a sentence"))
        self.context = Field(tr("Text in the context"), tr("Contains…"))
        self.context.setToolTip(_CONTEXT)
        self.match_case = QCheckBox(tr("Aa"))
        self.match_case.setAccessibleName(tr("Match case"))
        self.match_case.setToolTip(tr("Tell capitals from small letters"))
        self.fields = (self.word, self.value, self.before, self.after, self.context)
        self._parts: list[ContextPart] = []
        self._layers: list[tuple[int, str]] = []
        self._tagset: Tagset | None = None
        self._arrange()
        for field in self.fields:
            field.returnPressed.connect(self.submitted)
        for field in (self.before, self.after):
            field.setToolTip(TERMS)
        for choice in (self.match, self.tag, self.condition):
            choice.activated.connect(self.adjusted)
        self.layer.activated.connect(self.value.clear)
        self.layer.activated.connect(self.adjusted)
        self.match_case.clicked.connect(self.adjusted)
        self.part.activated.connect(self._change_part)
        self.offer_parts(set())

    @property
    def layer_id(self) -> int:
        return int(self.layer.currentData() or FIRST)

    def choose_layer(self, layer_id: int, state: ProjectState) -> None:
        self.follow(state)
        if layer_id != self.layer_id:
            self.value.clear()
            self.layer.setCurrentIndex(self.layer.findData(layer_id))
            self.follow(state)

    def follow(self, state: ProjectState) -> None:
        """`state` is seen from the first layer."""
        self._list_tags(state.tagset)
        layers, chosen = [(layer.id, layer.title) for layer in state.layers], self.layer_id
        if layers != self._layers:
            self._layers = layers
            self.layer.clear()
            for layer_id, title in layers:
                self.layer.addItem(title, layer_id)
            self.layer.setCurrentIndex(max(0, self.layer.findData(chosen)))
        layer = state.by_id[self.layer_id]
        self.layer.setVisible(len(layers) > 1)
        self.value.setVisible(layer.id != FIRST)
        self.value.setAccessibleName(layer.title)
        self.value.setToolTip(_FEATURES if layer.kind is LayerKind.FEATURES else _VALUES)
        blank = _CONDITIONS[Condition.BLANK] if layer.kind is LayerKind.TAG else tr("Undecided")
        self.condition.setItemText(list(Condition).index(Condition.BLANK), blank)

    def offer_parts(self, parts: set[ContextPart]) -> None:
        """Those of the context that the project has. Without any, the form shows nothing of it."""
        chosen, self._parts = self._part, [part for part in PARTS if part in parts]
        self.part.clear()
        self.part.addItems([PARTS[part] for part in self._parts])
        if chosen in parts:
            self.part.setCurrentIndex(self._parts.index(chosen))
        else:
            self.context.clear()
        self.part.setVisible(bool(parts))
        self.context.setVisible(bool(parts))

    def read(self, state: ProjectState) -> Query:
        """`state` is seen from the chosen layer, as it is for `write`."""
        value = None if state.layer_id == FIRST else read_value(self.value.text(), state)
        match = list(Match)[self.match.currentIndex()]
        return Query(
            Term(self.word.text().strip(), match, self.tag.currentData(), value),
            read_term(self.before.text(), state),
            read_term(self.after.text(), state),
            list(Condition)[self.condition.currentIndex()],
            self.match_case.isChecked(),
            read_context_term(self.context.text()),
            self._part,
        )

    def write(self, query: Query, state: ProjectState) -> None:
        self.match.setCurrentIndex(list(Match).index(query.word.match))
        self.word.setText(query.word.text)
        self.value.setText(write_term(query.word.value, state) if query.word.value else "")
        self.tag.setCurrentIndex(max(0, self.tag.findData(query.word.tag)))
        self.condition.setCurrentIndex(list(Condition).index(query.condition))
        self.before.setText(write_term(query.before, state))
        self.after.setText(write_term(query.after, state))
        self.match_case.setChecked(query.match_case)
        self.context.setText(write_term(query.context, state))
        if query.context.text:
            self.part.setCurrentIndex(self._parts.index(query.part))

    def _arrange(self) -> None:
        """The context has its own row, since on a laptop the first leaves no room to type."""
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        first = (self.layer, self.value, self.match, self.word, self.tag, self.condition)
        for widgets in (
            (*first, self.before, self.after, self.match_case),
            (self.part, self.context),
        ):
            row = QHBoxLayout()
            column.addLayout(row)
            for widget in widgets:
                row.addWidget(widget, int(isinstance(widget, Field)))

    @property
    def _part(self) -> ContextPart:
        return self._parts[self.part.currentIndex()] if self._parts else Query.part

    def _change_part(self) -> None:
        if self.context.text().strip():
            self.adjusted.emit()

    def _list_tags(self, tagset: Tagset) -> None:
        """A tag that the form names keeps its place in it under a new name."""
        if tagset is self._tagset:
            return
        chosen = self.tag.currentData()
        self.tag.clear()
        self.tag.addItem(tr("Any tag"), NO_TAG)
        for tag in sorted(tagset, key=lambda tag: tag.name.casefold()):
            self.tag.addItem(tag.title, tag.id)
        self.tag.setCurrentIndex(max(0, self.tag.findData(chosen)))
        for field in (self.before, self.after):
            named = self._tagset and self._tagset.by_name.get(field.text().strip("[] "))
            if named and (renamed := tagset.by_id.get(named.id)) and renamed.name != named.name:
                field.setText(f"[{renamed.name}]")
        self._tagset = tagset


def _choice(name: str, items: list[str], letters: int) -> QComboBox:
    choice = QComboBox(minimumContentsLength=letters)
    choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    # Less than it asks for will do, or the open panel would widen a small window.
    choice.setMinimumWidth(3 * choice.fontMetrics().height())
    choice.setAccessibleName(name)
    choice.addItems(items)
    return choice
