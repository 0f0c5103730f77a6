"""Changing what the model learns from. Each change is one step of undo."""

from collections.abc import Callable, Sequence
from functools import partial

from hmmdesk.engine import Model
from hmmdesk.gui.dialogs import choosers
from hmmdesk.gui.dialogs.classes import ClassesDialog
from hmmdesk.gui.dialogs.refine import RefineDialog
from hmmdesk.gui.flows.surroundings import Surroundings
from hmmdesk.gui.labels import confirm, isolated
from hmmdesk.gui.tasks import Task
from hmmdesk.learning import guidance
from hmmdesk.learning.models import load_model, start_from_model
from hmmdesk.project.history import Action
from hmmdesk.project.state import ProjectState
from hmmdesk.project.word_lists import WordList, read_word_list
from hmmdesk.wording import counted, listed


class ModelInputs:
    def __init__(self, around: Surroundings) -> None:
        self._around = around

    def toggle_plain(self) -> None:
        self._change(guidance.toggle_plain)

    def forget(self) -> None:
        self._change(guidance.forget_guidance)

    def refine(self) -> None:
        self._around.session.flush()
        dialog = RefineDialog(self._around.window, self._around.session.state)
        dialog.helped.connect(
            lambda result: self._change(partial(guidance.keep_refinement, refinement=result))
        )
        dialog.open()

    def discover(self) -> None:
        around = self._around
        dialog = ClassesDialog(around.window, around.session.state)
        dialog.named.connect(
            lambda found, names: self._change(
                partial(guidance.name_classes, discovery=found, names=names)
            )
        )
        dialog.open()

    def choose_word_list(self) -> None:
        def use(word_list: WordList) -> None:
            if not self._may_add(word_list.tags):
                return
            self._change(partial(guidance.use_word_list, word_list=word_list))
            words, tags = len(word_list.entries), len(word_list.tags)
            text = f"The list has {counted(words, 'word')} and {counted(tags, 'tag')}."
            if word_list.notices:
                around.banners.warning(f"{text} From {word_list.notices[0]}")
            else:
                around.banners.news(text)

        around = self._around
        title = "Word list: a word a line, then its possible tags"
        if path := choosers.file_to_read(around.window, title, around.preferences):
            known = around.session.state.tagset.by_name
            around.tasks.start(Task("Reading"), lambda _: read_word_list(path, known), use)

    def choose_model(self) -> None:
        def use(model: Model) -> None:
            if not around.session.state.tagset or self._may_add(model.tagset):
                self._change(partial(start_from_model, model=model))

        around = self._around
        title = "Start from a model"
        if path := choosers.file_to_read(around.window, title, around.preferences, choosers.MODELS):
            around.tasks.start(Task("Reading"), lambda _: load_model(path), use)

    def _may_add(self, tags: Sequence[str]) -> bool:
        """New tags take keys, and are the first sign of a misread list or another tagset."""
        new = [
            isolated(tag) for tag in tags if tag not in self._around.session.state.tagset.by_name
        ]
        question = f"This adds {counted(len(new), 'tag')} to the project: {listed(new, 40)}."
        return not new or confirm(self._around.window, question, "Add them")

    def _change(self, plan: Callable[[ProjectState], Action | None]) -> None:
        self._around.session.perform(plan, self._around.desk.editor.await_relearning)
