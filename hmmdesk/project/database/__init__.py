"""The SQLite file: its schema and rows, and opening, locking, upgrading and copying it."""
