import sage_prompt  # noqa: F401  (starts either Sage in full)
