"""The five papers' results. Only reported figures are stored, and every finding is computed."""
