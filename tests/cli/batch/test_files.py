"""Files of germs, as people and spreadsheets save them."""

import pytest

from bridge import InputError
from bridge.cli.batch.reading import decode, read_germs

TABLE = 'name,germ\ncusp,"x, y^3 + x*y"\nλ,x² − y³\n'
EXPECTED = [("cusp", "x, y^3 + x*y"), ("λ", "x² − y³")]


def read(text, **options):
    return [(entry.name, entry.problem or entry.germ) for entry in read_germs(text, **options).entries]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, newline):
    assert read(decode(TABLE.replace("\n", newline).encode(encoding))) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "Name;GERM\ncusp;x, y^3 + x*y\nλ;x² − y³",
        "sep=;\nname;germ;\ncusp;x, y^3 + x*y;\n;;\nλ;x² − y³;\n",
        "Map germ\tLabel\tnote\nx, y^3 + x*y\tcusp\tfunction\nx² − y³\tλ\n",
        'Germs,,\n\n# a comment, with "a quote\n"name" , "germ" \ncusp, "x, y^3 + x*y" \n#old,x\nλ,x² − y³\n',
        '#,name,germ,note\n1,cusp,"x, y^3 + x*y","two\nlines"\n#,name,germ,note\n#2,λ,x² − y³,\n',
        "```\n| name | germ |\n|---|---|\n| cusp | x, y^3 + x*y |\n| λ | x² − y³ |\n```",
        "My simple germs\n\ncusp: x, y^3 + x*y;  # stable\n// next\n  λ : x² − y³\n",
    ],
)
def test_layouts(text):
    assert read(text) == EXPECTED


@pytest.mark.parametrize("text", ["x, y^2\n-x^3\n", 'Germs\n"x, y^2"\n\'-x^3', "germ,\nx, y^2,\n-x^3,\n"])
def test_one_germ_a_line(text):
    assert read(text) == [("", "x, y^2"), ("", "-x^3")]


def test_a_bad_row_spoils_no_other():
    found = read_germs('title\nname,germ\na,x,y^2\nb,"x, y^2\nc,\nd,"x, y^3"\n')
    assert [(entry.line, bool(entry.problem)) for entry in found.entries] == [
        (3, True),
        (4, True),
        (5, True),
        (6, False),
    ]
    assert "quotes" in found.entries[0].problem and found.skipped_lines == [1]


def test_words_are_not_read_as_germs():
    assert "not a germ" in read("x^2\nSecond part\nx^3")[1][1]
    assert read("name,germ\na,unknown\nb,NaN\nc,lambda") == [
        ("a", "the row has no germ"),
        ("b", "the row has no germ"),
        ("c", "lambda"),
    ]


def test_the_column_can_be_named():
    assert read("name,Expr\nA1,x^2", germ_column="expr") == [("A1", "x^2")]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("name,expr\nA1,x^2", {}, "--column"),
        ("A1,x^2", {"is_table": True}, "--column"),
        ("germ,normal form\nA1,x^2", {}, "may each hold"),
        (TABLE, {"germ_column": "f"}, "no header"),
    ],
)
def test_an_unclear_table_is_refused(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_a_code_page_must_be_named():
    data = "x^3\nx² + y²".encode("cp1252")
    with pytest.raises(InputError, match=r"line 2 .*--encoding"):
        decode(data)
    assert decode(data, "cp1252") == "x^3\nx² + y²"
    with pytest.raises(InputError, match="save the sheet as CSV"):
        decode(b"PK\x03\x04")
