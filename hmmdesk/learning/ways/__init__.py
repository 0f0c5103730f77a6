"""The ways through a text: doubtful and flagged words, Teach, likely slips and differences."""
