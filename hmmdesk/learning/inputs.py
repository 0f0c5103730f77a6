"""The project's stored model inputs, in the engine's terms."""

from collections.abc import Mapping
from functools import lru_cache

from hmmdesk import engine
from hmmdesk.project.settings import Settings


def has_guidance(settings: Settings) -> bool:
    """Whether the model can suggest without a single tagged word."""
    return bool(settings.word_list or settings.start_model or settings.classes)


def engine_settings(settings: Settings) -> engine.Settings:
    return engine.Settings(
        plain=settings.plain,
        word_list=_frozen(settings.word_list),
        start=_unpack(settings.start_model) if settings.start_model else None,
        refine=settings.refine,
        classes=_frozen(settings.classes),
    )


def _frozen(lists: Mapping[str, list[str]] | None) -> dict[str, tuple[str, ...]] | None:
    return {key: tuple(items) for key, items in lists.items()} if lists else None


@lru_cache(maxsize=1)
def _unpack(model: bytes) -> engine.Model:
    return engine.Model.from_bytes(model)
