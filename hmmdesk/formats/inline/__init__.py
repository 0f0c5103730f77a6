"""Tagged running text."""
