"""What a project holds at one moment. All of it is immutable, and none of it knows SQL."""
