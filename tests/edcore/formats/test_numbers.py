import pytest
from hypothesis import given
from hypothesis import strategies as st

from edcore import InputError
from edcore.formats import numbers


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(" 7.92 ", 7.92), (".00194", 0.00194), ("5.", 5), ("+3", 3), ("1.200", 1.2)],
        *[
            ("−0.001", -0.001),
            ("– 4", -4),
            ("0,001", 0.001),
            ("7,92", 7.92),
            ("1234,567", 1234.567),
        ],
        *[("1,562E-03", 0.001562), ("1.5d2", 150), ("1,200.5", 1200.5), ("1.200,5", 1200.5)],
        *[("1\u00a0200", 1200), ("1'200", 1200), ("1,200,000", 1.2e6), ("1.7×10⁻³", 0.0017)],
        *[("1.7 x 10^-3", 0.0017), ("1.7·10−3", 0.0017), ("10^-4", 1e-4), ("2*10**(3)", 2000)],
    ],
)
def test_numbers_as_they_are_printed(text, value):
    assert numbers.parse(text) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "1,2,3", "1 2", "12 kW", "."])
def test_what_is_not_a_number(text):
    with pytest.raises(InputError):
        numbers.parse(text)


def test_a_comma_before_three_digits_needs_the_rest_of_the_table():
    with pytest.raises(InputError, match=r"could be 1200 or 1\.2"):
        numbers.parse("1,200")
    assert numbers.parse("1,200", numbers.detect_decimal_mark(["1,200", "7.92"])) == 1200
    assert numbers.parse("1,200", numbers.detect_decimal_mark(["1,200", "7,92"])) == 1.2
    assert numbers.parse("1.200", numbers.detect_decimal_mark(["1.200", "7,92"])) == 1200


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_typed_text_reads_back_exactly(value):
    assert numbers.parse(numbers.format_exact(value)) == value


def test_small_coefficients_keep_their_digits():
    assert [numbers.format_exact(v) for v in (0.000183, -5.91e-5, 240.0)] == [
        "0.000183",
        "-0.0000591",
        "240",
    ]
