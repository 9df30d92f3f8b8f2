"""What a visitor downloads that is never read back: reports, tables and scripts."""
