"""Stage 4: give each column of a table its role."""
