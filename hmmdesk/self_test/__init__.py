"""`hmmdesk --self-test`: the real job in a temporary folder, so that a missing part shows."""
