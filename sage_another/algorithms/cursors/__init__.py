"""The cursors in Python, which join a search to the listing and the counting."""
