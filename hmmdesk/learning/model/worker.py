"""The one thread that learns in the background, at two speeds. It knows nothing of Qt."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from hmmdesk.learning.model.all_layers import carrying, fit_later, recount_all
from hmmdesk.learning.model.snapshot import Snapshot, fit, same_epoch
from hmmdesk.progress import Cancelled, Progress
from hmmdesk.project.state.project_state import ProjectState
from hmmdesk.project.state.tagset import NO_TAG

_REFIT_SHARE = 0.03
_REFIT_AT_LEAST = 5
_LONGEST_REST_SECONDS = 0.1
_LEAST_WORK_SECONDS = 0.02


@dataclass(frozen=True)
class Failure:
    state: ProjectState
    error: Exception


@dataclass(frozen=True)
class Speeds:
    """The two kinds of job, and how long a pause makes the slow one due."""

    fit: Callable[[ProjectState, Snapshot | None, Progress], Snapshot] = fit
    """Of the first layer. The later ones follow it."""
    recount: Callable[[ProjectState, Snapshot, Progress], Snapshot] = recount_all
    pause_seconds: float = 1.0


class Worker:
    """Always works toward the latest state it was given.

    An edit never cancels a job, or a fast typist would get no result. Nor does it wait for a slow
    one: whenever the fit polls, a waiting edit is counted with the old guesser and delivered.
    A state of another epoch does cancel, and so does `close`.
    """

    def __init__(
        self, deliver: Callable[[Snapshot | Failure], None], speeds: Speeds | None = None
    ) -> None:
        """`deliver` is called on the worker's thread."""
        self._deliver = deliver
        self._speeds = speeds or Speeds()
        self._wake = threading.Condition()
        self._latest: ProjectState | None = None
        self._closed = False
        self._frame_due = 0.0
        """When to stop waiting for the window, if it has not said by then that it is done."""
        # Only the worker's thread touches these three.
        self._snapshot: Snapshot | None = None
        self._failed: ProjectState | None = None
        self._may_rest = 0.0
        self._thread = threading.Thread(target=self._run, name="hmmdesk-learning", daemon=True)
        self._thread.start()

    def learn(self, state: ProjectState) -> None:
        with self._wake:
            self._latest = state
            self._wake.notify()

    def give_way(self) -> None:
        """The window has a change to show, and is much quicker while it has the GIL to itself."""
        self._frame_due = time.monotonic() + _LONGEST_REST_SECONDS

    def go_on(self) -> None:
        """The window has shown it."""
        with self._wake:
            self._frame_due = 0.0
            self._wake.notify()

    def rest(self) -> None:
        """On the worker's thread: wait, if the window has a change to show."""
        now = time.monotonic()
        if self._may_rest <= now < self._frame_due:
            with self._wake:
                self._wake.wait_for(
                    lambda: self._closed or not self._frame_due, self._frame_due - now
                )
            # Some work lies between two rests, so that a key held down stops nothing.
            self._may_rest = time.monotonic() + _LEAST_WORK_SECONDS

    def close(self) -> None:
        """Cancel the job and wait for the thread. Nothing is delivered once this returns."""
        with self._wake:
            self._closed = True
            self._wake.notify()
        self._thread.join()

    def _run(self) -> None:
        while state := self._await_work():
            try:
                edited = self._count_edits()
                if not edited or self._has_changed_enough():
                    self._fit(self._latest or state)
            except Cancelled:
                continue
            except Exception as error:
                self._failed = state
                self._deliver(Failure(state, error))

    def _await_work(self) -> ProjectState | None:
        """Sleep until there is a new state, or until a pause has made the slow speed due."""
        with self._wake:
            owes_fit = (
                self._snapshot is not None
                and not self._snapshot.at_rest
                and self._failed is not self._latest
            )
            self._wake.wait_for(
                lambda: self._closed or self._is_behind(),
                self._speeds.pause_seconds if owes_fit else None,
            )
            return None if self._closed else self._latest

    def _is_behind(self) -> bool:
        done = (None, self._failed, self._snapshot and self._snapshot.state)
        return all(self._latest is not state for state in done)

    def _count_edits(self) -> bool:
        """Deliver the fast speed's result if edits are waiting, and say whether they were."""
        snapshot, state = self._snapshot, self._latest
        if (
            not snapshot
            or not state
            or state is snapshot.state
            or not same_epoch(state, snapshot.state)
        ):
            return False
        self._publish(self._speeds.recount(state, snapshot, lambda _: self._check(state)))
        return True

    def _has_changed_enough(self) -> bool:
        first = self._snapshot
        return first is not None and any(map(_is_outdated, (first, *first.later.values())))

    def _fit(self, state: ProjectState) -> None:
        def poll(share: float) -> None:
            self._check(state)
            self._count_edits()

        self._check(state)
        previous = self._snapshot
        # A line that has no suggestions yet does not wait for the lines below it.
        hurried = previous is None or not same_epoch(state, previous.state)
        snapshot = self._speeds.fit(state, previous, poll)
        later = fit_later(snapshot, previous, poll)
        for _ in state.corrected[1:]:
            if hurried:
                self._publish_fitted(carrying(snapshot, previous))
            snapshot = next(later)
        self._publish_fitted(snapshot)

    def _publish_fitted(self, snapshot: Snapshot) -> None:
        """Edits that were already delivered must not seem forgotten, even for a moment."""
        state = snapshot.state
        latest = self._latest if self._latest and same_epoch(self._latest, state) else state
        if latest is not state and self._snapshot and self._snapshot.is_fitted_on(latest):
            return
        if latest is not state or not snapshot.at_rest:
            snapshot = self._speeds.recount(latest, snapshot, lambda _: self._check(state))
        self._publish(snapshot)

    def _check(self, state: ProjectState) -> None:
        self.rest()
        if self._closed or not same_epoch(state, self._latest or state):
            raise Cancelled

    def _publish(self, snapshot: Snapshot) -> None:
        self._check(snapshot.state)
        self._snapshot = snapshot
        self._deliver(snapshot)


def _is_outdated(snapshot: Snapshot) -> bool:
    now, then = snapshot.state, snapshot.fitted
    changed = now.differences(then)
    stored = len(then.tags) - then.count(NO_TAG)
    # A checked tag that was taken back lives on in the guesser until it is refitted.
    taken_back = then.checked[changed].any()
    return bool(taken_back or len(changed) >= max(_REFIT_AT_LEAST, _REFIT_SHARE * stored))
