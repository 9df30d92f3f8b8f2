"""The outer approximation that finds a schedule, on HiGHS and Clarabel."""
