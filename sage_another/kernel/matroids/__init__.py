"""The compiled side of each kind of represented matroid."""
