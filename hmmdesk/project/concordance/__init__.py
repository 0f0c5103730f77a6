"""Finding words, and the concordance that lists them."""
