"""Reading what is typed into a search box: a word, a tag's name, or a few of them in a row."""

from hmmdesk.errors import HmmdeskError
from hmmdesk.project.concordance.search import ANYTHING, Match, Query, Term
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import Tag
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


def read_term(typed: str, state: ProjectState) -> Term:
    """`word`, `TAG`, `[TAG]`, `prefix*`, `*suffix`, `*part*` or `/pattern/`.

    Whatever the text has as a word is taken as that word.
    """
    typed = typed.strip()
    if not typed or typed in state.corpus.vocabulary:
        return Term(typed)
    if tag := _tag_named(typed, state):
        return Term(tag=tag.id)
    if len(typed) > 2 and typed[0] + typed[-1] == "[]":
        if tag := _tag_named(typed[1:-1], state):
            return Term(tag=tag.id)
        raise HmmdeskError(tr("There is no tag {tag}.", tag=typed[1:-1]))
    if len(typed) > 2 and typed[0] + typed[-1] == "//":
        return Term(typed[1:-1], Match.PATTERN)
    bare = typed.removeprefix("*").removesuffix("*")
    forms = {f"{bare}*": Match.PREFIX, f"*{bare}": Match.SUFFIX, f"*{bare}*": Match.PART}
    return Term(bare, forms[typed]) if bare and typed in forms else Term(typed)


def write_term(term: Term, state: ProjectState) -> str:
    """What `read_term` reads as this term."""
    if tag := state.tagset.by_id.get(term.tag):
        return f"[{tag.name}]"
    shapes = {Match.PREFIX: "{}*", Match.SUFFIX: "*{}", Match.PART: "*{}*", Match.PATTERN: "/{}/"}
    return shapes.get(term.match, "{}").format(term.text)


def _is_known(typed: str, state: ProjectState) -> bool:
    return typed in state.corpus.vocabulary or _tag_named(typed.strip("[]"), state) is not None


def _tag_named(name: str, state: ProjectState) -> Tag | None:
    tagset = state.tagset
    alike = (tag for tag in tagset if tag.name.casefold() == name.casefold())
    return tagset.by_name.get(name) or next(alike, None)
