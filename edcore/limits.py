"""The sizes beyond which input is refused."""

MAX_UNITS = 2_000
MAX_ZONES_PER_UNIT = 50
MAX_FUELS_PER_UNIT = 100
MAX_VALVE_POINTS_PER_UNIT = 10_000
MAX_VALVE_POINTS = 200_000
MAX_HOURS = 744
"""The length of a load profile: a month."""
MAX_COMMITMENT_HOURS = 100_000
"""The longest minimum up or down time, cooling time or initial state."""
MAX_PIECE_HOURS = 100_000
"""Hours times units in a schedule. A unit counts once for each range between zones and fuels."""
MAX_LOSS_TERMS = 2_500_000
"""Hours times units squared, in a schedule with losses."""
MAX_MW = 1e7
"""Beyond this, floating point cannot hold a balance to a millionth of a MW."""
MAX_COEFFICIENT = 1e12
MAX_NAME_LENGTH = 200
MAX_FILE_BYTES = 10_000_000
MAX_UNPACKED_BYTES = 50_000_000
"""The size of a workbook once it is decompressed."""
MAX_ROWS = 50_000
MAX_COLUMNS = 200
"""The width of a table of units. A B matrix may be wider."""
MAX_CELLS = 1_100_000
MAX_LIST_LENGTH = 20_000
"""Characters in a cell of zones or of points."""
MAX_LINES, MAX_STATEMENTS, MAX_NAMES = 200_000, 20_000, 2_000
"""The size of a script, such as a MATLAB or GAMS file."""
MAX_TOKENS = 400_000
"""Words, signs and spaces in a script. A bracket of plain numbers counts as one."""
MAX_NESTING = 20
"""The depth of a script's brackets, and of its blocks."""
MAX_POPULATION_CELLS = 2_000_000
"""Population times units."""
