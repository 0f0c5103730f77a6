"""Adding, hiding and removing layers, and deciding several of them at once."""
