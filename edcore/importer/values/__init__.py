"""Stage 5: from a table's rows to units, zones, fuels, losses and a profile."""
