from queue import Empty, Queue

import pytest

from hmmdesk.learning.model.snapshot import fit, recount, same_epoch
from hmmdesk.learning.model.worker import Failure, Worker
from hmmdesk.project import correcting
from hmmdesk.project.project import Project
from hmmdesk.project.state.tagset import NO_TAG
from hmmdesk.project.tagset.actions import set_colour
from tests import deciding
from tests.corpora import find, incoming, make_project
from tests.learning.gate import NEVER, PATIENCE, Gates


class Bench:
    def __init__(self, project, pause):
        self.project, self.gates, self.results = project, Gates(pause), Queue()
        self.worker = Worker(self.results.put, self.gates.speeds)
        self.worker.learn(project.state)
        self.first = self.next()
        self._word = find(project.state, "zorp")

    def next(self):
        return self.results.get(timeout=PATIENCE)

    def edit(self, words=1):
        for _ in range(words):
            self.project.perform(deciding.set_tag(self.project.state, self._word, "ADJ", NO_TAG))
            self._word += 1
        self.worker.learn(self.project.state)
        return self.project.state

    def park_a_fit(self):
        """Enough edits make the slow speed due at once."""
        self.gates.fit.shut()
        state = self.edit(20)
        assert self.next().state is state
        assert self.gates.fit.parked.wait(PATIENCE)
        return state


@pytest.fixture
def bench(project, request):
    made = Bench(project, getattr(request, "param", NEVER))
    yield made
    made.worker.close()


def test_an_edit_is_counted_without_refitting(bench):
    state = bench.edit()
    snapshot = bench.next()
    assert snapshot.state is state
    assert snapshot.fitted is bench.first.state
    assert len(bench.gates.fit.states) == 1


@pytest.mark.parametrize("bench", [0.01], indirect=True)
def test_a_pause_brings_the_slow_speed(bench):
    state = bench.edit()
    assert not bench.next().at_rest
    assert bench.next().fitted is state


def test_edits_during_a_job_do_not_cancel_it_and_are_served_as_one(bench):
    bench.gates.recount.shut()
    first = bench.edit()
    assert bench.gates.recount.parked.wait(PATIENCE)
    bench.edit()
    last = bench.edit()
    bench.gates.recount.open()
    assert [bench.next().state, bench.next().state] == [first, last]
    assert bench.gates.recount.states == [first, last]


def test_an_edit_does_not_wait_for_a_slow_fit_and_the_fit_does_not_forget_it(bench):
    fitting = bench.park_a_fit()
    later = bench.edit()
    meanwhile = bench.next()
    assert (meanwhile.state, meanwhile.fitted) == (later, bench.first.state)
    bench.gates.fit.open()
    final = bench.next()
    assert (final.state, final.fitted) == (later, fitting)


def test_other_words_cancel_the_job_and_its_result_never_comes(bench):
    fitting = bench.park_a_fit()
    bench.project.add_documents([incoming("More words came.")])
    bench.worker.learn(bench.project.state)
    bench.gates.fit.open()
    assert bench.next().fitted is bench.project.state
    assert fitting not in bench.gates.fit.finished


@pytest.mark.parametrize("speed", ["fit", "recount"])
def test_closing_cancels_a_running_job_and_nothing_follows(bench, speed):
    if speed == "fit":
        bench.park_a_fit()
    else:
        bench.gates.recount.shut()
        bench.edit()
        assert bench.gates.recount.parked.wait(PATIENCE)
    bench.worker.close()
    assert bench.results.empty()


def test_a_failure_is_delivered_once_and_the_next_edit_is_learnt(bench):
    bench.gates.recount.error = ZeroDivisionError()
    state = bench.edit()
    assert bench.next() == Failure(state, bench.gates.recount.error)
    bench.gates.recount.error = None
    later = bench.edit()
    assert bench.next().state is later
    assert bench.gates.recount.states == [state, later]


def test_a_flag_or_a_colour_costs_no_relearning(tmp_path):
    with Project(make_project(tmp_path / "marks.hmmdesk")) as project:
        snapshot = fit(project.state)
        project.perform(correcting.toggle_flag(project.state, 0))
        project.perform(set_colour(project.state, project.state.tagset.tags[0], "#123456"))
    later = recount(project.state, snapshot)
    assert same_epoch(project.state, snapshot.state)
    assert (later.tagger, later.fitted) == (snapshot.tagger, project.state)


def test_the_worker_rests_until_the_window_has_shown_a_change(bench, monkeypatch):
    monkeypatch.setattr("hmmdesk.learning.model.worker._LONGEST_REST_SECONDS", NEVER)
    bench.worker.give_way()
    state = bench.edit()
    with pytest.raises(Empty):
        bench.results.get(timeout=0.2)
    bench.worker.go_on()
    assert bench.next().state is state


def test_a_window_that_never_says_so_does_not_stop_the_worker(bench):
    bench.worker.give_way()
    state = bench.edit()
    assert bench.next().state is state
