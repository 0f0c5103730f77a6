"""What formats with a word a row share."""
