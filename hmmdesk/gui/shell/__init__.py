"""What every feature plugs into: commands and their keys, the toolbar, and what is remembered."""
