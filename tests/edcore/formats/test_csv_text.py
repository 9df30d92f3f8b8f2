import pytest

from edcore.formats import sniff_delimiter, without_delimiter_hint


def narrowest_row(rows):
    return (min(map(len, rows)),)


@pytest.mark.parametrize(
    ("text", "delimiter"),
    [
        ("unit,pmax\nG1,200", ","),
        ("unit;pmax\nG1;200,5", ";"),
        ("unit\tpmax\nG1; old\t200,5", "\t"),
        ('"a;b;c", pmax\n"d;e;f", 200', ","),
    ],
)
def test_the_delimiter_with_the_best_score_is_chosen(text, delimiter):
    assert sniff_delimiter(text, narrowest_row) == delimiter


@pytest.mark.parametrize(("text", "delimiter"), [("a,b;c\td", "\t"), ("a,b;c", ";")])
def test_a_tie_goes_to_the_tab_and_then_the_semicolon(text, delimiter):
    assert sniff_delimiter(text, narrowest_row) == delimiter


def test_the_score_is_given_trimmed_cells():
    assert sniff_delimiter(" a , b ", lambda rows: (rows == [["a", "b"]],)) == ","


def test_a_delimiter_that_makes_a_cell_too_long_to_read_loses():
    assert sniff_delimiter("1," * 100_000, lambda rows: (0,)) == ","


@pytest.mark.parametrize("hint", ["sep=;", '"sep=,"', "sep=\t"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_excels_hint_becomes_an_empty_line(hint, newline):
    assert without_delimiter_hint(f"{hint}{newline}a;b") == f"{newline}a;b"


@pytest.mark.parametrize("text", ["a;b\nsep=;\n", "sep=;a\n1", "a;b"])
def test_only_a_whole_first_line_is_a_hint(text):
    assert without_delimiter_hint(text) == text
