"""The numbers behind the charts. These modules use NumPy but not Streamlit."""
