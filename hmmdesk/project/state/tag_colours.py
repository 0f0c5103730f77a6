"""Colours for new tags: a hue for each family of related tags, and a shade of it for each tag."""

import colorsys
import re
from cmath import phase, rect
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import radians, tau
from string import digits, punctuation

COLOUR = re.compile(r"#[0-9a-fA-F]{6}")

_SEPARATOR = re.compile(rf"[\s{re.escape(punctuation)}]")
_STEM_LENGTHS = (4, 2, 1)
_MOST_FAMILIES = 30
_FIRST_HUE = radians(180)
# Each is a turn of the hue in degrees, a luma and a chroma. The most unlike come first.
_SHADES = (
    (0, 0.42, 0.27),
    (28, 0.2, 0.12),
    (-28, 0.62, 0.13),
    (-28, 0.52, 0.36),
    (-28, 0.2, 0.26),
    (28, 0.28, 0.26),
    (28, 0.62, 0.17),
    (28, 0.52, 0.36),
)


def colours_for(names: Sequence[str], coloured: Mapping[str, str]) -> dict[str, str]:
    """`coloured` has the colours of the other tags. A family's first tag sets its hue."""
    families = _families([*coloured, *names])
    hues: dict[str, float] = {}
    used: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for name, colour in coloured.items():
        if COLOUR.fullmatch(colour):
            hues.setdefault(families[name], _hue(colour))
        used[families[name]][colour.lower()] += 1
    chosen = {}
    for name in names:
        family = families[name]
        if family not in hues:
            chosen[name] = _colour(_freest_hue(sorted(hues.values())), *_SHADES[0])
            hues[family] = _hue(chosen[name])
        else:
            shades = [_colour(hues[family], *shade) for shade in _SHADES[1:]]
            chosen[name] = min(shades, key=used[family].__getitem__)
        used[family][chosen[name]] += 1
    return chosen


def _families(names: Sequence[str]) -> dict[str, str]:
    """Tags are related if they begin alike: `pro` and `pro.obj`, `NN1` and `NN2`.

    A tagset with very many beginnings spells features letter by letter, as in `Ncsmn` and `Nv`,
    and there the first letters are the word class.
    """
    heads = {name: _SEPARATOR.split(name)[0].casefold() for name in names}
    for length in _STEM_LENGTHS:
        stems = {name: (head.rstrip(digits) or head)[:length] for name, head in heads.items()}
        if len(set(stems.values())) <= _MOST_FAMILIES:
            break
    return stems


def _freest_hue(taken: Sequence[float]) -> float:
    if not taken:
        return _FIRST_HUE
    low, high = max(pairwise([*taken, taken[0] + tau]), key=lambda gap: gap[1] - gap[0])
    return (low + high) / 2


def _hue(colour: str) -> float:
    """In YIQ, where unlike in HLS a turn of the hue leaves a colour as bright as it was."""
    red, green, blue = (channel / 255 for channel in bytes.fromhex(colour[1:]))
    return phase(complex(*colorsys.rgb_to_yiq(red, green, blue)[1:]))


def _colour(hue: float, turn: float, luma: float, chroma: float) -> str:
    point = rect(chroma, hue + radians(turn))
    channels = colorsys.yiq_to_rgb(luma, point.real, point.imag)
    return "#" + bytes(round(channel * 255) for channel in channels).hex()
