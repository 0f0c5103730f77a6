"""This process's memory, as Linux counts it."""

from pathlib import Path


def megabytes(kind="VmHWM"):
    """The peak by default. `getrusage` would include that of the process that started this one."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(kind)) * 1024 // 10**6
