import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from hmmdesk.gui.launch import dress
from tests.corpora import make_project
from tests.gui.person import Person


@pytest.fixture(scope="session")
def application(qapp):
    dress(qapp)
    return qapp


@pytest.fixture
def launch(application, qtbot, tmp_path, monkeypatch):
    """Starts a window as the command line would. All are closed after the test."""
    monkeypatch.setenv("HMMDESK_HOME", str(tmp_path / ".home"))
    people = []

    def launch(*paths, speeds=None):
        people.append(Person(qtbot, speeds))
        if paths:
            people[-1].open(*paths)
        return people[-1]

    yield launch
    for person in people:
        person.window.shut()
        person.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def path(tmp_path):
    return make_project(tmp_path / "p.hmmdesk")


@pytest.fixture
def person(launch, path):
    """At the first word of "The zorp is old.", with the model at rest."""
    person = launch(path)
    person.rest()
    return person
