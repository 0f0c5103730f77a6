"""Backups, copies, and what to offer when the project's file fails."""
