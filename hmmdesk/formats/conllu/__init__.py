"""CoNLL-U, CoNLL-U Plus and CoNLL-X."""
