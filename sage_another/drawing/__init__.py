"""Pictures from plain data. Only these modules and their callers need Sage's plots."""
