"""The solver of schedules: outer approximation, built on HiGHS and Clarabel."""
