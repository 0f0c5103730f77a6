"""Reading what is typed into a search box: a word, a tag's name, or a few of them in a row."""

from hmmdesk.errors import HmmdeskError
from hmmdesk.formats import LayerKind
from hmmdesk.project.concordance.features import bundle_test
from hmmdesk.project.concordance.search import ANYTHING, Match, Query, Term
from hmmdesk.project.state.layers import FIRST
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_VALUE, Tag
from hmmdesk.translation import tr


def read_query(typed: str, state: ProjectState) -> Query:
    """Of two terms the first is the word, and of three the middle one."""
    parts = typed.split()
    if len(parts) < 2 or _is_known(" ".join(parts), state):
        return Query(read_term(typed, state))
    if len(parts) > 3:
        raise HmmdeskError(
            tr("Type at most three words or tags: the word, and one on either side.")
        )
    *before, word, after = (read_term(part, state) for part in parts)
    return Query(word, before[0] if before else ANYTHING, after)


def layer_to_search(typed: str, state: ProjectState) -> int:
    """The state's own, unless what was typed is known only as a value of another visible one."""
    typed = " ".join(typed.split())
    views = (state.on(layer.id) for layer in state.layers if layer.entry.visible)
    others = (view.layer_id for view in views if view.tagset.find(typed))
    if _is_known(typed, state) or (other := next(others, None)) is None:
        return state.layer_id
    is_word = typed.casefold() in map(str.casefold, state.corpus.vocabulary)
    return state.layer_id if is_word else other


def read_term(typed: str, state: ProjectState) -> Term:
    """`word`, `TAG`, `[TAG]`, `prefix*`, `*suffix`, `*part*` or `/pattern/`.

    Whatever the text has as a word is taken as that word. If `state` is seen from a later layer,
    one of its values may stand for a tag.
    """
    typed = typed.strip()
    if not typed or typed in state.corpus.vocabulary:
        return Term(typed)
    if term := _named(typed, state):
        return term
    if len(typed) > 2 and typed[0] + typed[-1] == "[]":
        if term := _named(typed[1:-1], state):
            return term
        if state.layer.kind is not LayerKind.TAG:
            return Term(value=read_value(typed[1:-1], state))
        raise HmmdeskError(tr("There is no tag {tag}.", tag=typed[1:-1]))
    return _shaped(typed)


def read_value(typed: str, state: ProjectState) -> Term | None:
    """A later layer's value, or any that has one of the shapes of `read_term`."""
    typed = typed.strip()
    if not typed or state.tagset.find(typed):
        return Term(typed) if typed else None
    return Term(NO_VALUE) if typed == Tag(NO_VALUE).title else _shaped(typed)


def read_context_term(typed: str) -> Term:
    """Any text, or one of the shapes of `read_term`."""
    return _shaped(" ".join(typed.split()))


def write_term(term: Term, state: ProjectState) -> str:
    """What `read_term` reads as this term."""
    if tag := state.on(FIRST).tagset.by_id.get(term.tag):
        return f"[{tag.name}]"
    if term.value:
        return f"[{write_term(term.value, state)}]"
    shapes = {Match.PREFIX: "{}*", Match.SUFFIX: "*{}", Match.PART: "*{}*", Match.PATTERN: "/{}/"}
    return shapes.get(term.match, "{}").format(term.text)


def _shaped(typed: str) -> Term:
    if len(typed) > 2 and typed[0] + typed[-1] == "//":
        return Term(typed[1:-1], Match.PATTERN)
    bare = typed.removeprefix("*").removesuffix("*")
    forms = {f"{bare}*": Match.PREFIX, f"*{bare}": Match.SUFFIX, f"*{bare}*": Match.PART}
    return Term(bare, forms[typed]) if bare and typed in forms else Term(typed)


def _is_known(typed: str, state: ProjectState) -> bool:
    return typed in state.corpus.vocabulary or _named(typed.strip("[]"), state) is not None


def _named(name: str, state: ProjectState) -> Term | None:
    """An exact name goes before one in other capitals, and a second tagset before the first."""
    first, kind = state.on(FIRST), state.layer.kind
    tag = _tag_named(name, first)
    as_first = Term(tag=tag.id) if tag else None
    exact = tag is not None and tag.name == name
    if state.layer_id == FIRST:
        return as_first
    if kind is LayerKind.TAG:
        own = state.tagset.by_name.get(name) or (None if exact else _tag_named(name, state))
        return Term(value=Term(own.name)) if own else as_first
    if kind is LayerKind.FEATURES:
        known = any(map(bundle_test(name), state.tagset.by_name))
    else:
        known = state.tagset.find(name) is not None
    return Term(value=Term(name)) if name and known and not exact else as_first


def _tag_named(name: str, state: ProjectState) -> Tag | None:
    tagset = state.tagset
    alike = (tag for tag in tagset if tag.name.casefold() == name.casefold())
    return tagset.by_name.get(name) or next(alike, None)
