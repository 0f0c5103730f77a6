"""The commands. None of them needs a display or imports Qt."""
