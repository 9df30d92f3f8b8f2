"""Reading the tables that people bring.

Bytes become grids of text (`grids`), in which tables are found (`layout`). Each column is given
a role (`headers`, `roles`), and the rows then become units, zones, fuels and losses.
"""
