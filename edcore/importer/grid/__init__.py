"""Stage 2: from a file's bytes to grids of text cells."""
