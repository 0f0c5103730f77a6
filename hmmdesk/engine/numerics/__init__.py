"""Arrays, sparse tables, logarithms and regression, with nothing of language in them."""
