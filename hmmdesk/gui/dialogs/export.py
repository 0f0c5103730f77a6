"""The export dialog."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from hmmdesk.formats import FORMATS, Document, output_name, target_format
from hmmdesk.gui.dialogs import choosers
from hmmdesk.gui.dialogs.frame import Dialog, Question
from hmmdesk.gui.labels import confirm, label
from hmmdesk.gui.paths import exists, is_folder
from hmmdesk.gui.tasks import Task
from hmmdesk.project.corpus import DocumentEntry
from hmmdesk.project.exchange import exporting
from hmmdesk.project.state import ProjectState
from hmmdesk.translation import tr, trn

_FOLDER, _ONE_FILE = -2, -1
_FILL = 1


@dataclass(frozen=True)
class ExportChoice:
    state: ProjectState
    entries: list[DocumentEntry]
    sources: list[Document]
    as_folder: bool
    to: str | None
    path: Path
    with_suggestions: bool

    def losses(self) -> list[str]:
        parts = self.parts(self.state.tags)
        if self.as_folder:
            return exporting.lost_in_folder(parts, self.to)
        return exporting.what_is_lost(parts, self.to, self.path)

    def parts(self, tags: NDArray[np.int32]) -> list[exporting.Part]:
        pairs = zip(self.entries, self.sources, strict=True)
        return [exporting.part(self.state, entry, source, tags) for entry, source in pairs]


def format_box(own: str) -> QComboBox:
    """The formats that anything can be written as, after `own` for each file's own."""
    kinds = ((name, kind.title) for name, kind in FORMATS.items() if kind.exportable)
    return choosers.choice_box(own, kinds)


class ExportDialog(Dialog):
    chosen = Signal(ExportChoice)

    def __init__(
        self, parent: QWidget, state: ProjectState, sources: list[Document], project: Path
    ) -> None:
        super().__init__(parent, tr("Export"), tr("Export"), 36)
        self._state, self._sources, self._project = state, sources, project
        self.what = QComboBox(maxVisibleItems=20, minimumContentsLength=20)
        self.what.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        if len(sources) > 1:
            self.what.addItem(tr("All documents, as a folder with a file for each"), _FOLDER)
            self.what.addItem(tr("All documents, as one file"), _ONE_FILE)
        for at, source in enumerate(sources):
            self.what.addItem(source.name, at)
        self.format = format_box("")
        self.target = choosers.PathField(tr("Export to"), project.parent, self._browse)
        self.tally = label(wrap=True)
        self.fill = Question(
            "",
            tr("&Leave untagged"),
            tr("Fill in the model’s &suggestions, which will look like checked tags"),
        )
        self.fill.answers[0].setChecked(True)
        self.losses = label(wrap=True, quiet=True)
        form = QFormLayout()
        form.addRow(tr("&What"), self.what)
        form.addRow(tr("&Format"), self.format)
        form.addRow(tr("&To"), self.target)
        self.body.addLayout(form)
        for widget in (self.tally, self.fill, self.losses):
            self.body.addWidget(widget)
        self.body.addStretch()
        self.what.currentIndexChanged.connect(self._propose)
        self.format.currentIndexChanged.connect(self._propose)
        self.target.changed.connect(self._follow_name)
        self._foreseen: tuple[int, str | None, str] | None = None
        self._propose()

    def accept(self) -> None:
        if self.target.path is None:
            self.complain(tr("Say where to export to."))
            return
        choice = self._choice()
        targets = [choice.path]
        if choice.as_folder:
            targets = exporting.folder_targets(choice.sources, choice.path, choice.to)
        elif is_folder(choice.path):
            self.complain(tr("{path} is a folder. Add a name for the file.", path=choice.path))
            return
        elif problem := exporting.name_problem(choice.sources, choice.to, choice.path):
            self.complain(f"{choice.path.name}: {problem}")
            return
        if self._may_replace([target for target in targets if exists(target)]):
            super().accept()
            self.chosen.emit(choice)

    def _choice(self) -> ExportChoice:
        what = self.what.currentData()
        chosen = slice(None) if what < 0 else slice(what, what + 1)
        return ExportChoice(
            self._state,
            list(self._state.corpus.documents[chosen]),
            self._sources[chosen],
            what == _FOLDER,
            self.format.currentData(),
            self.target.path or self._project.parent,
            self.fill.answer == _FILL,
        )

    def _propose(self) -> None:
        """A name that follows the choices, and is never a source's."""
        choice = self._choice()
        to = target_format(choice.sources, choice.to)
        suffix = FORMATS[to].extensions[0]
        if self.target.edit.isModified():
            if _has_extension(choice.path) and (choice.as_folder or choice.to):
                self.target.set_path(choice.path.with_suffix("" if choice.as_folder else suffix))
                self.target.edit.setModified(True)
        elif choice.as_folder:
            self.target.set_path(self._project.with_name(f"{self._project.stem}-tagged"))
        else:
            name = Path(f"{self._project.stem}{suffix}")
            if len(choice.sources) == 1:
                name = Path(Path(output_name(choice.sources[0], to)).name)
            self.target.set_path(self._project.with_name(f"{name.stem}-tagged{name.suffix}"))
        self._describe()

    def _follow_name(self) -> None:
        """A name such as `final.xlsx` asks for one file, not for a folder of that name."""
        path = self.target.path
        if (
            self.what.currentData() == _FOLDER
            and path
            and _has_extension(path)
            and not is_folder(path)
        ):
            with QSignalBlocker(self.what):
                self.what.setCurrentIndex(self.what.findData(_ONE_FILE))
        self.complain("")
        self._describe()

    def _describe(self) -> None:
        choice = self._choice()
        own = target_format(choice.sources, None, None if choice.to else choice.path)
        title = tr("By the file’s name: {title}", title=FORMATS[own].title)
        if choice.as_folder:
            title = tr("Each file’s own (CoNLL-U for plain text)")
        elif all(source.written_into(own) for source in choice.sources):
            title = tr("As imported: {title}, with only your changes", title=FORMATS[own].title)
        self.format.setItemText(0, title)
        foreseen = self.what.currentData(), choice.to, own
        if self._foreseen == foreseen:
            return
        self._foreseen = foreseen
        tally = exporting.tally(self._state, choice.entries, self._state.tags)
        self.tally.setText(_unchecked(tally))
        self.fill.setTitle(
            trn("{count} word with no tag", "{count} words with no tag", tally.missing)
        )
        self.fill.setVisible(tally.missing > 0)
        self.tasks.cancel()
        self.tasks.start(
            Task(tr("Checking the format")),
            lambda _: choice.losses(),
            self._show_losses,
        )

    def _show_losses(self, losses: list[str]) -> None:
        self.losses.setText("\n".join(losses[:8]))
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _browse(self, start: Path) -> Path | None:
        if self.what.currentData() == _FOLDER:
            return choosers.folder(self, tr("Export into a folder"), start.parent)
        return choosers.file_name(self, tr("Export"), start)

    def _may_replace(self, present: list[Path]) -> bool:
        if not present:
            return True
        sources = exporting.among(present, (entry.path for entry in self._state.corpus.documents))
        first = (sources or present)[0]
        if len(present) == 1 and sources:
            question = tr("{path} is the file that you imported. Replace it?", path=first)
        elif len(present) == 1:
            question = tr("{path} exists already. Replace it?", path=first)
        elif sources:
            question = trn(
                "{path} is the file that you imported. Replace it, and {count} other file too?",
                "{path} is the file that you imported. Replace it, and {count} other files too?",
                len(present) - 1,
                path=first,
            )
        else:
            question = trn(
                "{path} exists already. Replace it, and {count} other file too?",
                "{path} exists already. Replace it, and {count} other files too?",
                len(present) - 1,
                path=first,
            )
        return confirm(self, question, tr("Replace"))


def _has_extension(path: Path) -> bool:
    return any(path.suffix.lower() in kind.extensions for kind in FORMATS.values())


def _unchecked(tally: exporting.Tally) -> str:
    nobody = tally.unchecked + tally.missing
    if not nobody:
        return trn(
            "The {count} word has a checked tag.",
            "All {count} words have a checked tag.",
            tally.checked,
        )
    lines = [
        trn(
            "Not checked yet: {unchecked} of {count} word.",
            "Not checked yet: {unchecked} of {count} words.",
            nobody + tally.checked,
            unchecked=f"{nobody:,}",
        )
    ]
    if tally.unchecked:
        lines.append(
            trn(
                "{count} unchecked tag came with the files, and will look like the checked ones.",
                "{count} unchecked tags came with the files, and will look like the checked ones.",
                tally.unchecked,
            )
        )
    return " ".join(lines)
