"""Editing the text: respelling words, and splitting and joining words and sentences."""
