"""The window that holds the large views. The text can be worked on while it is open."""

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QTabWidget, QVBoxLayout

from hmmdesk.gui.background.tasks import Tasks
from hmmdesk.gui.calculation import Calculation
from hmmdesk.gui.evaluation.confusions_page import ConfusionsPage
from hmmdesk.gui.evaluation.learning_curve_page import CurvePage, plan_curve
from hmmdesk.gui.evaluation.progress_page import ProgressPage, plan_progress
from hmmdesk.gui.explanations.tables_page import TablesPage, plan_tables
from hmmdesk.gui.widgets.task_meter import TaskMeter
from hmmdesk.gui.workspace.status_line import StatusLine
from hmmdesk.gui.workspace.workspace import Workspace
from hmmdesk.translation import tr


class ModelWindow(QDialog):
    """It belongs to the workspace, and so goes with the project."""

    def __init__(self, workspace: Workspace, tasks: Tasks, line: StatusLine) -> None:
        super().__init__(workspace)
        self.setWindowTitle(tr("The model and your progress"))
        session = workspace.session
        figures = Calculation(tr("Cross-validating"), session, tasks, plan_progress)
        self.tables = TablesPage(Calculation(tr("Counting"), session, tasks, plan_tables))
        self.confusions = ConfusionsPage(figures, session)
        self.curve = CurvePage(Calculation(tr("Measuring the curve"), session, tasks, plan_curve))
        self.progress = ProgressPage(figures, session, line)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.tables, tr("&Tables"))
        self.tabs.addTab(self.confusions, tr("C&onfusions"))
        self.tabs.addTab(self.curve, tr("&Learning curve"))
        self.tabs.addTab(self.progress, tr("&Progress"))
        self.meter = TaskMeter(tasks)
        buttons = QDialogButtonBox()
        close = buttons.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole)
        close.setAutoDefault(False)
        close.clicked.connect(self.reject)
        foot = QHBoxLayout()
        foot.addWidget(self.meter)
        foot.addWidget(buttons, 1)
        column = QVBoxLayout(self)
        column.addWidget(self.tabs, 1)
        column.addLayout(foot)
        unit, room = self.fontMetrics().height(), self.screen().availableSize()
        self.resize(min(70 * unit, room.width() - 40), min(38 * unit, room.height() - 70))

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            for page in (self.tables, self.confusions, self.curve):
                page.calculation.cancel()
