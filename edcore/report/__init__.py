"""A result in words and rows."""
