"""The project's stored model inputs, in the engine's terms."""

from collections.abc import Mapping
from functools import lru_cache

from hmmdesk import engine
from hmmdesk.project.state.settings import ProjectSettings
from hmmdesk.translation import tr


def has_inputs(settings: ProjectSettings) -> bool:
    """Whether the model can suggest without a single tagged word."""
    return bool(settings.word_list or settings.start_model or settings.classes)


def starting_model(settings: ProjectSettings) -> engine.Model | None:
    return _unpack(settings.start_model) if settings.start_model else None


def inputs_in_force(settings: ProjectSettings) -> list[str]:
    names = {
        # Translators: this and the next three are listed as what the model works with.
        tr("a starting model"): settings.start_model,
        tr("a word list"): settings.word_list,
        tr("named classes"): settings.classes,
        tr("refining"): settings.refine,
    }
    return [name for name, value in names.items() if value]


def engine_settings(settings: ProjectSettings) -> engine.Settings:
    return engine.Settings(
        plain=settings.plain,
        word_list=_frozen(settings.word_list),
        start=starting_model(settings),
        refine=settings.refine,
        classes=_frozen(settings.classes),
    )


def _frozen(lists: Mapping[str, list[str]] | None) -> dict[str, tuple[str, ...]] | None:
    return {key: tuple(items) for key, items in lists.items()} if lists else None


@lru_cache(maxsize=1)
def _unpack(model: bytes) -> engine.Model:
    return engine.Model.from_bytes(model)
