"""Adding, hiding and removing layers."""
