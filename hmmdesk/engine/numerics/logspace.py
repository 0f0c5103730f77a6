"""Arithmetic on natural logarithms, in which minus infinity stands for a probability of 0."""

import numpy as np

from hmmdesk.engine.numerics.arrays import Floats

LOWEST = float(np.finfo(np.float32).min)
"""The peak of no terms at all. Minus infinity less this is still minus infinity, and not NaN."""


def log(values: Floats) -> Floats:
    """The logarithm, with minus infinity for zero."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def log_sum(logs: Floats, axis: int) -> Floats:
    """log(sum(exp(logs))) without underflow."""
    peaks = logs.max(axis=axis, keepdims=True, initial=LOWEST)
    sums: Floats = log(np.exp(logs - peaks).sum(axis=axis)) + peaks.squeeze(axis)
    return sums


def log_normalised(logs: Floats) -> Floats:
    """Each row less its `log_sum`. A row of minus infinities stays as it is."""
    return logs - np.maximum(log_sum(logs, axis=1), LOWEST)[:, None]
