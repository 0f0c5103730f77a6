"""The steps of training, and what a tagger keeps of them."""
