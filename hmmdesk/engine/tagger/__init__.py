"""The tagger that makes the suggestions: training, refining, explaining and testing it."""
