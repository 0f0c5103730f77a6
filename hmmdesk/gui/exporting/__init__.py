"""Writing the project's documents out."""
