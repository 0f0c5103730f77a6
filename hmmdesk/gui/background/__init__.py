"""Long work off the window's thread, and its way back."""
