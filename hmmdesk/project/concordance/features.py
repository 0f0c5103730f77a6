"""Single features within bundles: finding them, and changing some while the others stay."""

from collections.abc import Callable

from hmmdesk.project.layers.bundles import Edits


def bundle_test(typed: str, match_case: bool = False) -> Callable[[str], bool]:
    """`Case=Gen|Number=Plur` is a whole bundle. `Case=Gen`, `Gen` and `Case` are within one, and
    so is each of several that spaces part."""
    key = str if match_case else str.casefold
    if "|" in typed:
        whole = {part.strip() for part in key(typed).split("|")} - {""}
        return lambda bundle: set(key(bundle).split("|")) == whole
    wanted = {part.removesuffix("=") for part in key(typed).split()}
    return lambda bundle: key(bundle) == key(typed) or wanted <= _names_in(key(bundle))


def write_edits(edits: Edits) -> str:
    """Such as `Case=Gen|-Number`, which sets the one and removes the other."""
    return "|".join(f"{one}={value}" if value else f"-{one}" for one, value in edits.items())


def read_edits(text: str) -> Edits:
    parts = (part.partition("=") for part in text.split("|"))
    return {one if value else one.removeprefix("-"): value or None for one, _, value in parts}


def _names_in(bundle: str) -> set[str]:
    names = set()
    for part in bundle.split("|"):
        attribute, _, values = part.partition("=")
        each = values.split(",")
        names |= {part, attribute, values, *each, *(f"{attribute}={one}" for one in each)}
    return names
