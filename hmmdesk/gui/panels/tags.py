"""The tagset, with each tag's key and count."""

from PySide6.QtCore import QModelIndex

from hmmdesk.gui.editor import Editor
from hmmdesk.gui.rows import Column, Row, RowsView


class TagsPanel(RowsView):
    def __init__(self, editor: Editor) -> None:
        columns = [
            Column("Key", "Key"),
            Column("Tag", tinted=True),
            Column("Count", "000,000", numeric=True, quiet=True),
        ]
        super().__init__("Tags", columns)
        self._editor = editor
        editor.session.state_changed.connect(self._refresh)
        self.doubleClicked.connect(self._set)
        self._refresh()

    def _set(self, index: QModelIndex) -> None:
        self._editor.set_tag(self._editor.state.tagset.tags[index.row()].name)

    def _refresh(self) -> None:
        state = self._editor.state
        self.rows.show(
            [
                Row(
                    (key_name(tag.key), tag.name, f"{state.count(tag.id):,}"),
                    f"{tag.name}  {tag.description}\nDouble-click to give it to the word.",
                    colour=tag.colour,
                )
                for tag in state.tagset
            ]
        )


def key_name(key: str) -> str:
    return f"⇧{key}" if key.isupper() else key
