"""What the five papers print. Only printed figures are stored; every finding is computed."""
