"""What people do in their copies."""

from hmmdesk.project import correcting
from hmmdesk.project.annotators import differences
from hmmdesk.project.history.undo_log import Action, How
from hmmdesk.project.tagset import actions as tagset_edits
from tests.corpora import find, on


def do(project, plan, form, *more):
    project.perform(plan(project.state, find(project.state, form), *more))


def give(project, layer="upos", **values):
    for form, name in values.items():
        do(project, correcting.set_values, form, {on(project.state, layer).layer_id: name}, {})


def settle(project, form, name):
    state, word = project.state, find(project.state, form)
    changes = correcting.set_values(state, word, {1: name}, {}).changes
    project.perform(Action("Settle", How.KEY, (*changes, *differences.settle_tag(state, word))))


def rename(project, old, new):
    project.perform(tagset_edits.rename(project.state, project.state.tagset.by_name[old], new))


def merge_tags(project, old, into):
    by_name = project.state.tagset.by_name
    project.perform(tagset_edits.merge(project.state, by_name[old], by_name[into]))
