"""What the model learns from besides the tags, and saving it."""
