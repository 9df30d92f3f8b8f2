"""Stage 3: find the tables in a grid, and account for what lies around them."""
