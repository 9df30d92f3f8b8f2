"""Pure functions from data to Plotly figures.

A figure is the plain dict that Plotly draws. Building `go.Figure` objects would cost more than
drawing the rest of a page, so the tests validate the dicts instead.
"""
