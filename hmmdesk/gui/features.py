"""The commands of every feature, and what each needs of another."""

from collections.abc import Callable

from PySide6.QtWidgets import QMenuBar

from hmmdesk.gui.annotators.commands import Colleagues
from hmmdesk.gui.backups.commands import Safety
from hmmdesk.gui.concordance.commands import Finding
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.correcting.commands import CorrectingCommands
from hmmdesk.gui.correcting.table_commands import TableShowing
from hmmdesk.gui.documents.commands import Documents
from hmmdesk.gui.exporting.commands import Output
from hmmdesk.gui.help.commands import Help
from hmmdesk.gui.importing.commands import Importing
from hmmdesk.gui.model.commands import ModelInputs
from hmmdesk.gui.model_window.commands import Insight
from hmmdesk.gui.preferences.commands import Appearance
from hmmdesk.gui.projects.commands import Opening
from hmmdesk.gui.shell.commands import Commands
from hmmdesk.gui.tag_files.commands import TagFilesCommands
from hmmdesk.gui.tagset.commands import TagsetEditing
from hmmdesk.gui.text_edits.commands import Fixing
from hmmdesk.gui.ways.commands import Ways
from hmmdesk.gui.workspace.status_line import StatusLine
from hmmdesk.project.storage_thread import Storage


class Features:
    def __init__(
        self,
        around: Surroundings,
        commands: Commands,
        menus: QMenuBar,
        status: StatusLine,
        show_project: Callable[[Storage], None],
        close_project: Callable[[], bool],
    ) -> None:
        self.importing = Importing(around)
        self.projects = Opening(around, self.importing, show_project, close_project)
        self.backups = Safety(around, self.projects)
        self.exporting = Output(around)
        self.correcting = CorrectingCommands(around)
        self.table = TableShowing(around)
        self.ways = Ways(around, commands)
        self.concordance = Finding(around)
        self.tagset = TagsetEditing(around)
        self.text_edits = Fixing(around)
        self.documents = Documents(around)
        self.annotators = Colleagues(around, self.concordance.show_words)
        self.model = ModelInputs(around)
        self.model_window = Insight(around, self.concordance, status)
        self.tag_files = TagFilesCommands(around)
        self.preferences = Appearance(around)
        self.help = Help(menus, commands)

    def attach(self) -> None:
        """A project has been opened. The ways come last, since one may begin at once."""
        self.backups.attach()
        self.concordance.attach()
        self.model_window.attach()
        self.text_edits.attach()
        self.preferences.attach()
        self.table.attach()
        self.ways.attach()
