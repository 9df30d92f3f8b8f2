"""What only a schedule uses: hourly demands, a reserve, rules of commitment and emission curves.

It is read from what the rest of the reader leaves alone, and its faults are kept apart, so that
they never stop a file from being solved for one hour.
"""
