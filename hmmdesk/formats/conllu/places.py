"""Where the layers go in a CoNLL-U row, and what fits there."""

import re
from collections import Counter
from collections.abc import Collection

from hmmdesk.formats.conllu.read import STANDARD
from hmmdesk.formats.core.layers import (
    MISC,
    MORPHEME_GLOSS,
    MORPHEME_TAG,
    MORPHEMES,
    Layer,
    LayerKind,
    Layers,
    kind_of,
    without_language,
    without_misc,
)
from hmmdesk.formats.core.patching import UnfitValue, check_value, refusal
from hmmdesk.formats.core.spans import Memo, mapped
from hmmdesk.formats.core.tag_shapes import UNIVERSAL
from hmmdesk.formats.core.writer import ExportJob
from hmmdesk.progress import count_in_runs
from hmmdesk.translation import tr

_USUAL = {LayerKind.FEATURES: "feats", LayerKind.LEMMA: "lemma", LayerKind.GLOSS: f"{MISC}Gloss"}
_OF_MORPHEMES = {MORPHEMES: f"{MISC}MSeg", MORPHEME_GLOSS: f"{MISC}MGloss"}
_SPACELESS = ("upos", "xpos", "feats", "head", "deprel", "deps")


def misc_key(layer: Layer) -> str:
    if layer.kind is kind_of(layer.name) is LayerKind.GLOSS and ":" not in layer.name:
        return _USUAL[layer.kind]
    return MISC + re.sub(r"[\s|=]+", "_", without_misc(layer.name))


def misc_with(misc: str, key: str, value: str) -> str:
    """A new key goes where the alphabet puts it. `_` removes it."""
    items = [] if misc in ("", "_") else misc.split("|")
    new = [] if value == "_" else [f"{key}={value}"]
    at = next((at for at, item in enumerate(items) if item.startswith(f"{key}=")), None)
    if at is None:
        at = next((at for at, item in enumerate(items) if item.lower() > key.lower()), len(items))
        items[at:at] = new
    else:
        items[at : at + 1] = new
    return "|".join(items) or "_"


def check_cell(name: str, layer: Layer, place: str, value: str | None) -> None:
    check_value(name, layer, value, spaces=place not in _SPACELESS)
    if value and place.startswith(MISC) and "|" in value:
        raise refusal(name, value, tr("in MISC, the | in it would begin another key"), layer)


def places_of(
    export: ExportJob, counts: Counter[str | None]
) -> tuple[Collection[str | None], bool, dict[Layer, str]]:
    """In a new file: the tags that go to UPOS, whether all go to XPOS, and each layer's column."""
    tagsets = [layer for layer in export.layers if layer.kind is LayerKind.TAG]
    places = {one: one.name.lower() for one in tagsets if one.name.lower() in ("upos", "xpos")}
    universal = sum(uses for tag, uses in counts.items() if tag in UNIVERSAL)
    other = counts.total() - counts[None] - universal
    in_upos: Collection[str | None]
    if "upos" in places.values() or export.layer == "xpos":
        in_upos, in_xpos = (), True
    elif places:
        in_upos, in_xpos = counts, False
    else:
        # SYM or X among Penn tags is a coincidence, and does not make a UPOS layer.
        in_upos, in_xpos = UNIVERSAL if universal > other else (), other > 0
    taken = {"xpos"} if in_xpos else set()
    for layer in sorted(export.layers, key=lambda layer: layer not in places):
        standard = layer.name.lower() in STANDARD[2:-1]
        usual = layer.name.lower() if standard else _USUAL.get(layer.kind, "xpos")
        if without_language(layer.name) in (*_OF_MORPHEMES, MORPHEME_TAG):
            usual = _OF_MORPHEMES.get(without_language(layer.name)) or misc_key(layer)
        if usual in taken or layer.name.lower().startswith(MISC):
            usual = misc_key(layer)
        places[layer] = usual
        taken.add(usual)
    return in_upos, in_xpos, places


def fitting(layers: Layers) -> Layers:
    """What nobody asked for must not stop an export, so a value that does not fit is left out."""

    def of(layer: Layer) -> list[str | None]:
        kept = Memo[str | None, str | None](lambda value: value if _fits(layer, value) else "")
        return mapped(kept.__getitem__, layers[layer])

    return {Layer(_usual(layer), layer.kind): of(layer) for layer in layers}


def left_out(layers: Layers) -> list[str]:
    unfit = {
        layer: [value for value in count_in_runs(values) if not _fits(layer, value)]
        for layer, values in layers.items()
    }
    return [
        tr(
            "CoNLL-U cannot hold values such as '{value}' of the layer '{layer}', so they are left "
            "out.",
            value=values[0],
            layer=layer.name,
        )
        for layer, values in unfit.items()
        if values
    ]


def _usual(layer: Layer) -> str:
    return (
        _OF_MORPHEMES.get(without_language(layer.name))
        or _USUAL.get(layer.kind)
        or layer.name.lower()
    )


def _fits(layer: Layer, value: str | None) -> bool:
    try:
        check_cell("", layer, _usual(layer), value)
    except UnfitValue:
        return False
    return True
