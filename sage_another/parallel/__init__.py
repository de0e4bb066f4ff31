"""Share a count or a fold among the workers of an executor."""
