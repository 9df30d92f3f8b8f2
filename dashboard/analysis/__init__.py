"""The numbers behind the charts. NumPy, and no Streamlit."""
