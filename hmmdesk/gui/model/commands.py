"""Saving the model, and changing what it learns from. Each change is one step of undo."""

from collections.abc import Callable
from functools import partial

from hmmdesk.engine import Model
from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Surroundings
from hmmdesk.gui.model.classes_dialog import ClassesDialog
from hmmdesk.gui.model.refine_dialog import RefineDialog
from hmmdesk.gui.shell import file_choosers
from hmmdesk.gui.shell.commands import Command, Entry, Needs
from hmmdesk.gui.tagset.new_tags_question import agree_to_new_tags
from hmmdesk.learning.model import input_actions
from hmmdesk.learning.model.model_files import (
    MODEL_SUFFIX,
    load_model,
    model_of,
    save_model,
    start_from_model,
)
from hmmdesk.project.exporting.saving import Sources
from hmmdesk.project.history.record import Action
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.word_lists import WordList, read_word_list
from hmmdesk.translation import tr, trn

_Plan = Callable[[ProjectState], Action | None]


class ModelInputs:
    def __init__(self, around: Surroundings) -> None:
        self._around = around

    def commands(self) -> list[Entry]:
        project = Needs.PROJECT
        return [
            Command("save model", tr("&Save model…"), self.save_model),
            None,
            Command("refine", tr("&Refine with untagged text…"), self.refine),
            Command(
                "word list", tr("Start from a &word list…"), self.choose_word_list, (), project
            ),
            Command("start model", tr("Start from a &model…"), self.choose_model, (), project),
            Command("classes", tr("&Discover word classes…"), self.discover),
            Command("forget", tr("&Learn from my tags alone"), self.forget, (), project),
            None,
            Command(
                "plain", tr("Use the &plain HMM"), self.toggle_plain, (), project, checkable=True
            ),
        ]

    def save_model(self) -> None:
        around = self._around
        around.session.flush()
        start = around.session.storage.path.with_suffix(MODEL_SUFFIX)
        path = file_choosers.file_to_write(
            around.window, tr("Save the model"), start, file_choosers.MODELS
        )
        if path is None:
            return
        learn = around.session.rested_lesson()
        sources = Sources.of(around.session.state, around.session.storage.path)
        self._around.write_files(
            tr("Saving the model"),
            lambda progress: save_model(model_of(learn(progress)), path, sources),
            lambda _: around.banners.news(tr("Saved the model as {path}.", path=path)),
        )

    def toggle_plain(self) -> None:
        self._change(input_actions.toggle_plain)

    def forget(self) -> None:
        self._change(input_actions.forget_guidance)

    def refine(self) -> None:
        self._around.session.flush()
        dialog = RefineDialog(self._around.window, self._around.session.state)
        dialog.helped.connect(
            lambda result: self._change(partial(input_actions.keep_refinement, refinement=result))
        )
        dialog.open()

    def discover(self) -> None:
        around = self._around
        dialog = ClassesDialog(around.window, around.session.state)
        dialog.named.connect(
            lambda found, names: self._change(
                partial(input_actions.name_classes, discovery=found, names=names)
            )
        )
        dialog.open()

    def choose_word_list(self) -> None:
        def use(word_list: WordList) -> None:
            plan = partial(input_actions.use_word_list, word_list=word_list)
            old = around.session.state.settings.word_list
            replaces = (
                trn(
                    "This replaces the list of {count} word.",
                    "This replaces the list of {count} words.",
                    len(old),
                )
                if old
                else ""
            )
            if self._agreed(plan, replaces):
                self._change(plan)
                if word_list.notices:
                    around.banners.warning(
                        tr("In the word list, from {notice}", notice=word_list.notices[0])
                    )

        around = self._around
        title = tr("Word list: a word a line, then its possible tags")
        if path := file_choosers.file_to_read(around.window, title, around.preferences):
            known = around.session.state.tagset.by_name
            around.tasks.start(Task(tr("Reading")), lambda _: read_word_list(path, known), use)

    def choose_model(self) -> None:
        def use(model: Model) -> None:
            plan = partial(start_from_model, model=model)
            if not around.session.state.tagset or self._agreed(plan):
                self._change(plan)

        around = self._around
        title = tr("Start from a model")
        if path := file_choosers.file_to_read(
            around.window, title, around.preferences, file_choosers.MODELS
        ):
            around.tasks.start(Task(tr("Reading")), lambda _: load_model(path), use)

    def _agreed(self, plan: _Plan, besides: str = "") -> bool:
        around = self._around
        try:
            return agree_to_new_tags(around.window, plan(around.session.state), besides)
        except HmmdeskError as error:
            around.banners.error(str(error))
            return False

    def _change(self, plan: _Plan) -> None:
        session, editor = self._around.session, self._around.desk.editor

        def done() -> None:
            editor.await_relearning()
            editor.told.emit(tr("Done: {action}", action=session.state.undo_label))

        session.perform(plan, done)
