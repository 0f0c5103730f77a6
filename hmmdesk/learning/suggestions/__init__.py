"""What the model suggests for the words on the screen."""
