"""The numbers behind the Day page."""
