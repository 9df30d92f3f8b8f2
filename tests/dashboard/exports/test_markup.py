from dashboard.exports.markup import to_latex, to_markdown
from edcore.formats import to_csv, unescape_formula


def test_text_stays_text_in_every_table():
    assert to_csv([["=1+1", -1.5, "'=x"]]).decode("utf-8-sig") == "'=1+1,-1.5,''=x\r\n"
    assert [unescape_formula(text) for text in ("'=1+1", "''=x", "'tis")] == ["=1+1", "'=x", "'tis"]
    assert to_markdown([["a|b", "$/h"], ["<b>", "1"]]) == (
        "| a\\|b | \\$/h |\n| --- | ---: |\n| \\<b\\> | 1 |\n"
    )
    assert "w\\_end & 5\\% \\\\" in to_latex([["w_end", "5%"]])
