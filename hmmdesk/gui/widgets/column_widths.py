"""Widths for a table's columns that follow what is in them."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView

_FAIR_SHARE = 0.3


class ColumnWidths:
    """A column only grows, so that the table holds still. One that she has dragged is left so."""

    def __init__(self, header: QHeaderView) -> None:
        self._header = header
        self._needs: dict[int, int] = {}
        self._dragged: set[int] = set()
        self._fitting = False
        header.sectionResized.connect(self._note_dragged)

    def forget(self) -> None:
        self._needs.clear()

    def need(self, column: int, width: int) -> None:
        self._needs[column] = max(width, self._needs.get(column, 0))

    def fit(self, room: int) -> None:
        """A column with nothing in it is hidden."""
        header, self._fitting = self._header, True
        shown = [at for at in range(header.count()) if self._needs.get(at)]
        for at in range(header.count()):
            header.setSectionHidden(at, at not in shown)
        free = [at for at in shown if at not in self._dragged]
        needs = [max(self._needs[at], header.sectionSizeHint(at)) for at in free]
        spare = room - sum(header.sectionSize(at) for at in shown if at in self._dragged)
        for at, width in zip(free, _shared(needs, spare, round(room * _FAIR_SHARE)), strict=True):
            header.resizeSection(at, width)
        self._fitting = False

    def _note_dragged(self, column: int, *_: int) -> None:
        if not self._fitting:
            self._dragged.add(column)


def _shared(needs: Sequence[int], room: int, fair: int) -> list[int]:
    """Each gets what it needs up to a fair width, and beyond it while there is room."""
    widths = [min(need, fair) for need in needs]
    for at, need in enumerate(needs):
        widths[at] = min(need, widths[at] + max(0, room - sum(widths)))
    return widths
