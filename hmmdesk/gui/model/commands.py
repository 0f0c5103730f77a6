"""Saving the model, and changing what it learns from. Each change is one step of undo."""

from collections.abc import Callable
from functools import partial

from hmmdesk.engine import Model
from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.background.tasks import Task
from hmmdesk.gui.context import Context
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
from hmmdesk.project.exporting.overwrite_guard import Sources
from hmmdesk.project.history.undo_log import Action
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.word_lists import WordList, read_word_list
from hmmdesk.translation import tr, trn

_Plan = Callable[[ProjectState], Action | None]


class ModelCommands:
    def __init__(self, context: Context) -> None:
        self._context = context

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
        context = self._context
        context.session.flush()
        start = context.session.storage.path.with_suffix(MODEL_SUFFIX)
        path = file_choosers.file_to_write(
            context.window, tr("Save the model"), start, file_choosers.MODELS
        )
        if path is None:
            return
        learn = context.session.rested_snapshot()
        sources = Sources.of(context.session.state, context.session.storage.path)
        self._context.write_files(
            tr("Saving the model"),
            lambda progress: save_model(model_of(learn(progress)), path, sources),
            lambda _: context.banners.news(tr("Saved the model as {path}.", path=path)),
        )

    def toggle_plain(self) -> None:
        self._change(input_actions.toggle_plain)

    def forget(self) -> None:
        self._change(input_actions.forget_inputs)

    def refine(self) -> None:
        self._context.session.flush()
        dialog = RefineDialog(self._context.window, self._context.session.state)
        dialog.helped.connect(
            lambda result: self._change(partial(input_actions.keep_refinement, refinement=result))
        )
        dialog.open()

    def discover(self) -> None:
        context = self._context
        dialog = ClassesDialog(context.window, context.session.state)
        dialog.named.connect(
            lambda found, names: self._change(
                partial(input_actions.name_classes, discovery=found, names=names)
            )
        )
        dialog.open()

    def choose_word_list(self) -> None:
        def use(word_list: WordList) -> None:
            plan = partial(input_actions.use_word_list, word_list=word_list)
            old = context.session.state.settings.word_list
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
                    context.banners.warning(
                        tr("In the word list, from {notice}", notice=word_list.notices[0])
                    )

        context = self._context
        title = tr("Word list: a word a line, then its possible tags")
        if path := file_choosers.file_to_read(context.window, title, context.preferences):
            known = context.session.state.tagset.by_name
            context.tasks.start(Task(tr("Reading")), lambda _: read_word_list(path, known), use)

    def choose_model(self) -> None:
        def use(model: Model) -> None:
            plan = partial(start_from_model, model=model)
            if not context.session.state.tagset or self._agreed(plan):
                self._change(plan)

        context = self._context
        title = tr("Start from a model")
        if path := file_choosers.file_to_read(
            context.window, title, context.preferences, file_choosers.MODELS
        ):
            context.tasks.start(Task(tr("Reading")), lambda _: load_model(path), use)

    def _agreed(self, plan: _Plan, besides: str = "") -> bool:
        context = self._context
        try:
            return agree_to_new_tags(context.window, plan(context.session.state), besides)
        except HmmdeskError as error:
            context.banners.error(str(error))
            return False

    def _change(self, plan: _Plan) -> None:
        session, editor = self._context.session, self._context.workspace.editor

        def done() -> None:
            editor.await_relearning()
            editor.told.emit(tr("Done: {action}", action=session.state.undo_label))

        session.perform(plan, done)
