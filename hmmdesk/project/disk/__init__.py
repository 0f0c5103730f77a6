"""The SQLite file on the disk: opening, locking, upgrading, copying and backing it up."""
