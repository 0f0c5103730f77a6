"""The trellis, and the transition and emission tables."""
