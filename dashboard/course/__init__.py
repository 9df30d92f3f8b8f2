"""Lessons, the facts in them, and exercise sets. No Streamlit."""
