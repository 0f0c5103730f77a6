"""An open project on the screen: its session, the cursor, the text and the panels."""
