"""Stage 1: what the words of a heading mean, with their units of measurement."""
