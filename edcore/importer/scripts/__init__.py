"""Reading the data in people's code, which is parsed and never run.

MATLAB, Python and Julia are cut into statements (`tokens`), whose assignments are followed
(`assignments`, `expressions`, `values`). `gams` and `ampl` declare their values, and JSON is values
already. Each of these `languages` gives named values (`names`), which become `fields`, and those a
table of `units`, the `losses` and a demand. What is left over goes to the `account`.
"""
