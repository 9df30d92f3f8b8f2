"""Downloads that are never read back: reports, tables and scripts."""
