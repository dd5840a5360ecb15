"""`catalog verify` on a small file for each way of misreading one, and on the files that leave a real doubt."""

import io
import random
from pathlib import Path

import pytest
from openpyxl import Workbook

from catalog.errors import BadInput, Question
from catalog.formats.verdicts import verify as verify_source

FILES = Path(__file__).parents[1] / "fixtures" / "blocks"
FANO = [[1, 2, 4], [2, 3, 5], [3, 4, 6], [4, 5, 7], [1, 5, 6], [2, 6, 7], [1, 3, 7]]
DAYS = ["123 456 789", "147 258 369", "159 267 348", "168 249 357"]
NINE = [list(map(int, block)) for day in DAYS for block in day.split()]


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def incidence(blocks, v):
    return [[int(point in block) for block in blocks] for point in range(1, v + 1)]


@pytest.fixture
def verify(run_catalog, tmp_path):
    def verify(content, *options):
        path = tmp_path / "design"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return run_catalog("verify", path, "--t", 2, *options)

    return verify


# By the file's number: what the output must hold.
EXPECTED = {
    1: ["No: {2, 5} lies in more than one block (blocks 1, 5).", "Blocks: 8 "],
    2: ["Yes: an S(2,3,7)"],
    3: ["Yes: an S(2,3,7)"],
    4: ["Yes: an S(2,3,9)", "line 1 was read without the labels or text"],
    5: ["Yes: an S(2,5,21)", "run over several lines"],
    6: ["Yes: all 2 designs", "from line 1. Yes: an S(2,3,9)", "from line 14. Yes: an S(2,3,9)"],
    7: ["Yes: all 2 designs", "from line 1. Yes: an S(2,3,9)", "from line 11. Yes: an S(2,3,9)", "points in rows"],
    8: ["Yes: an S(2,3,9)", "line 1 was taken for the design's sizes"],
    9: ["Yes: an S(2,3,9)", "line 1 was taken for the design's sizes"],
    10: ["Yes: an S(2,3,9)", "tuples as points"],
    11: ["Yes: an S(2,3,9)", "4 parallel classes"],
    12: ["Yes: an S(2,3,7)", "column 1 was taken for labels"],
    13: ["Yes: an S(2,3,7)", "line 1 was taken for the names of the columns", "column 1 was taken"],
    14: ["Yes: an S(2,3,7)", "column 4, headed 'block'"],
    15: ["Yes: an S(2,3,9)", "4 parallel classes"],
    16: ["Yes: an S(2,3,7)", "Points: 7, by name"],
    17: ["Yes: an S(2,3,13)"],
    18: ["Yes: an S(2,3,13)", "one block a column"],
    19: ["Yes: an S(2,3,7)", "line 2 was taken to list the points"],
    20: ["Yes: an S(2,3,7)", "developed under the group"],
    21: ["Yes: an S(2,3,13)", "developed modulo 13"],
    22: ["Yes: all 2 designs", "from line 1. Yes: an S(2,3,7)", "from line 2. Yes: an S(2,3,7)"],
    23: ["Yes: an S(12,34,34)"],
    24: ["Yes: an S(2,3,9)", "4 parallel classes", "column 1, headed 'Round'"],
}


@pytest.mark.parametrize("number", EXPECTED)
def test_each_kind_of_file(run_catalog, number):
    (path,) = FILES.glob(f"{number:02}-*")
    outcome = run_catalog("verify", path, "--t", 12 if number == 23 else 2)
    assert (outcome.code, outcome.err) == (int(number == 1), "")
    assert [words for words in EXPECTED[number] if words not in outcome.out] == []


BIPLANE = [[(x + step) % 7 + 1 for x in (0, 1, 2, 4)] for step in range(7)]
FROM_0 = [[point - 1 for point in block] for block in FANO]


@pytest.mark.parametrize(
    ("content", "for_yes", "for_no"),
    [
        (lines(BIPLANE), "--skip-columns 1", "--layout rows"),
        (lines([*block, 10 * n] for n, block in enumerate(FANO, 1)), "--skip-columns 4", "--layout rows"),
        (lines([*(f"{point}x" for point in block), "0x"] for block in FANO), "--skip-columns 4", "--layout rows"),
        (lines([[0, 1, 2], *FROM_0], ","), "--skip-lines 1", "--layout rows"),
        (lines([[7, 3, 2], *FANO]), "--skip-lines 1", "--layout rows"),
        (lines([range(1, 8), *FANO]), "--skip-lines 1", "--layout rows"),
        (f"{FANO}\nand also {{1, 2, 4}}\n", "--skip-lines 2", "--layout rows"),
        (lines(incidence(FANO[1:], 7)), "--layout points-in-columns", "--layout points-in-rows"),
        (lines(incidence(FANO[:4], 7)), "--layout points-in-columns", "--layout points-in-rows"),
        (lines(incidence([[*b, 10] for b in NINE[:3]] + NINE[3:], 10) * 2), "--v 10", "--layout points-in-columns"),
        (
            lines([*(f"{p}x" for p in b), "8y"] for b in FANO).replace("8y", "9y", 1),
            "--skip-columns 4",
            "--layout rows",
        ),
        ("0129 036a 048b 057c 138c 147a\n", "--layout rows", "--layout packed"),
        (lines([*FANO, [-1]]), "--skip-lines 8", "--layout rows"),
        (lines(incidence(NINE, 9) * 2, ""), "--v 9", "--layout points-in-columns"),
    ],
)
def test_a_doubt_is_a_question_that_an_option_settles(verify, content, for_yes, for_no):
    with pytest.raises(Question) as asked:
        verify_source(io.StringIO(content))
    assert {verify(content, *choice.arguments).code for choice in asked.value.choices} == {0, 1}
    assert (verify(content, *for_yes.split()).code, verify(content, *for_no.split()).code) == (0, 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Ann Lee, Bob\nBob, Cy\nCy, Di\nDi, Ann Lee\nBob, Di\n", "{Ann Lee, Cy} lies in no block"),
        (lines(FANO).translate(str.maketrans("1234567", "ABCDEFG")) + "B A\n", "{A, B} lies in more than one block"),
        (lines([[10 * point for point in block] for block in FANO[1:]]), "{10, 20} lies in no block"),
        (
            "Points: {@ 1, 2, 3, 4, 5, 6, 7, 8 @}\n" + lines([f"{{{a}, {b}, {c}}}"] for a, b, c in FANO),
            "{1, 8} lies in no",
        ),
        (lines([[9, 12], *NINE[1:]]), "{1, 2} lies in no block"),
        (lines(NINE[:6]), "lies in no block"),
        (lines(FANO) + "\n1 2 4\n", "(blocks 1, 8)"),
        (
            lines([(x + step) % 7 for x in base] for base in ([0, 1, 3], [0, 1, 5]) for step in range(7)),
            "more than one",
        ),
        ("{0,1,4} {0,2,6} mod 13", "more than one block"),
        ("{0,1,4} mod 13", "{0, 2} lies in no block"),
        ("Coordinates mod 2\n" + lines(FANO[:-1]), "{1, 3} lies in no block"),
        (lines([[0, 1, 2], *sorted([point - 1 for point in block] for block in NINE)]), "(blocks 1, 2)"),
        ("BlockDesign(7, [[1,2,3]], Group((1,2,3,4,5,6,7)))", "more than one block"),
    ],
)
def test_a_plain_fault_gets_its_witness(verify, content, message):
    outcome = verify(content)
    assert outcome.code == 1
    assert message in outcome.out.splitlines()[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Base blocks: {0,1,4}, {0,2,7}\n", "look like base blocks"),
        ("[[0, 1, 2, 8], [0, 4, 9, 36], [0, 7, 27, 39], [0, 10, 23, 28]]", "look like base blocks"),
        ("{(0,0),(0,1),(1,2)} mod (5,5)", "look like base blocks"),
        ("{0,1,3} +2 mod 14", "look like base blocks"),
        ("{0,1,3} in Z_7", "look like base blocks"),
        ("{0,1,3} mod 19 with the multiplier 7", "do not develop to nearly a design"),
        (lines(FANO) + "a b c\n", "line 8: 'a b c' could be a block"),
        ("BlockDesign(7, [[1,2,4]], CyclicGroup(7))", "only under a group that is written as"),
        ("Ann,Bob\nAnn,Cy\nAnn,Di\nBob,Cy\nBob,Di\nCY,Di\n", "line 6: 'CY' may be 'Cy'"),
        ("[[1,2,4], ..., [1,3,7]]", "leaves blocks out"),
        (lines([[9, 13], *NINE]), "could be a block, or else sizes"),
        ("9 13\n" + lines(incidence(NINE, 9), ""), "could be a block, or else sizes"),
        (lines(incidence(NINE, 9)).replace("0 0 1", "0 2 1", 1), "line 1: '2' is no entry"),
        ('{"blocks": [[1, 2], [1, 2]], "blocks": [[1, 2]]}', "the key 'blocks' twice"),
        ('<block_design v="2"><blocks><block><z>0</z>2<z>1</z></block></blocks></block_design>', "'2' stands among"),
        ("This is a note.\nIt has some words, and more words.\nThe end is here.\n", "no blocks"),
        # Each of these would take minutes if it were read naively.
        ("rec(v := 99999, blocks := [" + "[1..99999]," * 3000 + "])", "the ranges stand for too many points"),
        ("{0,1,3} mod 999999999", "the base blocks stand for too many points"),
        ("/* " * 40_000, "line 1: the comment that starts with '/*' is never closed"),
        ("[" * 100_000, "no blocks"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_named(verify, content, words):
    outcome = verify(content)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err


def test_one_failure_among_several_designs(verify):
    content = lines(FANO) + "\n" + lines(NINE[1:]) + "\n" + lines(NINE)
    outcome = verify(content)
    assert outcome.code == 1
    assert outcome.out.splitlines()[:3] == [
        "No: the check fails for 1 of 3 designs.",
        "Design 1, from line 1. Yes: an S(2,3,7).",
        "Design 2, from line 9. No: {1, 2} lies in no block.",
    ]
    whole = verify(content, "--json").json
    assert [(each["valid"], each["line"]) for each in whole["designs"]] == [(True, 1), (False, 9), (True, 21)]
    assert (whole["valid"], whole["witness"]) == (False, whole["designs"][1]["witness"])
    assert verify(content, "--one-design", "--json").json["blocks"] == 30


def affine(q):
    """AG(2,q) for a prime q, class by class."""
    sloped = [[q * x + (m * x + c) % q + 1 for x in range(q)] for m in range(q) for c in range(q)]
    return sloped + [[q * x + y + 1 for y in range(q)] for x in range(q)]


def in_rows_of(count, blocks, between, write):
    return "".join(between.join(map(write, blocks[at : at + count])) + "\n" for at in range(0, len(blocks), count))


def packed_columns(blocks):
    return lines(zip(*(["0123456789abcdefghijklmnop"[point] for point in block] for block in blocks), strict=True), "")


THIRTEEN = [[(x + step) % 13 + 1 for x in base] for base in ([0, 1, 4], [0, 2, 7]) for step in range(13)]
FIVE, SEVEN = affine(5), affine(7)
THINGS = ("cat", "dog", "tree", "moon", "bomb", "leaf", "key")
NAMES = [kind + thing for kind in ("Ice", "Red", "Blue", "Green", "Black", "Old", "Sea") for thing in THINGS]
PHRASES = [f"{kind} {thing}" for kind in ("Ice", "Red", "Blue", "Big", "Old", "Sea", "Sun") for thing in THINGS]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (lines(FANO).replace("3 4 6", "3 4 9"), [(False, 9, {3: 7})]),
        (
            lines([f"P{n}", *("x" * cell for cell in row)] for n, row in enumerate(incidence(NINE, 10), 1)).replace(
                " ", ","
            ),
            [(False, 10, {3: 12})],
        ),
        (
            lines(
                [
                    ["card", "symbol"],
                    *([n, "Extraordinary"[: p * 4] + NAMES[p]] for n, b in enumerate(NINE) for p in b),
                ],
                ",",
            ),
            [(True, 9, {3: 12})],
        ),
        (lines([[point for block in FANO for point in block]]), [(True, 7, {3: 7})]),
        (lines(FANO, "."), [(True, 7, {3: 7})]),
        ("1 4 3\n3 2\n2 1\n4 2\n", [(True, 4, {2: 3, 3: 1})]),
        (lines([[49, 56], *SEVEN[::2]]), [(False, 49, {7: 28})]),
        (lines([[49, 7, 2, 56], *SEVEN[1:]]), [(False, 49, {7: 55})]),
        (lines([[PHRASES[p - 1] for p in block] for block in SEVEN[:21]], ", "), [(False, 49, {7: 21})]),
        ("Our club in 2024\n" + lines([NAMES[p - 1] for p in block] for block in SEVEN), [(True, 49, {7: 56})]),
        (lines(part for b in SEVEN[:28] for part in (b[:4], ["", *b[4:]])), [(False, 49, {7: 28})]),
        (lines(([n, *block] for n, block in enumerate(NINE)), "\t"), [(True, 9, {3: 12})]),
        (in_rows_of(4, SEVEN, "    ", lambda b: "".join(f"{p:3}" for p in b)), [(True, 49, {7: 56})]),
        (lines([[f"B{n}" for n in range(30)], *zip(*FIVE, strict=True)], ","), [(True, 25, {5: 30})]),
        (
            "\n".join(lines([n, *b] for n, b in enumerate(blocks, 1)) for blocks in (NINE, NINE[:-1])),
            [(True, 9, {3: 12}), (False, 9, {3: 11})],
        ),
        (
            "\n".join(map(packed_columns, (FIVE, THIRTEEN[:-2]))),
            [(True, 25, {5: 30}), (False, 13, {3: 24})],
        ),
    ],
    ids=range(16),
)
def test_the_blocks_that_were_written_are_those_judged(content, expected):
    verdict = verify_source(io.StringIO(content))
    assert [(each.valid, each.v, each.block_sizes) for each in verdict.designs] == expected


def test_a_reading_that_had_a_rival_says_how_to_get_that(verify):
    plane = sorted(FANO, key=lambda block: 7 in block)
    assert "give --v 7 if that was meant" in verify(lines(incidence(plane, 6))).out
    assert verify(lines(incidence(plane, 6)), "--v", 7).code == 1


def test_the_json_of_one_design_has_the_released_keys(verify):
    released = {
        "valid",
        "t",
        "v",
        "first",
        "blocks",
        "block_sizes",
        "witness",
        "classes",
        "subdesign",
        "format",
        "notes",
    }
    facts = verify(lines(FANO[1:]), "--json").json
    assert facts.keys() == released | {"class_strength", "reading", "first_block"}
    assert facts["witness"] == {"kind": "missed", "points": [1, 2], "blocks": [], "message": "{1, 2} lies in no block"}


def test_each_sheet_of_a_workbook(verify):
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["Made for the spring term"])
    sheets = {
        "Plane": [["The plane"], [], ["Block", "P1", "P2", "P3"], *([n, *block] for n, block in enumerate(FANO, 1))],
        "Days": [[f"Day {n}", *(", ".join(block) for block in day.split())] for n, day in enumerate(DAYS, 1)],
        "Draft": NINE[1:],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    facts = verify(saved.getvalue(), "--json").json
    assert [(each["valid"], each["v"]) for each in facts["designs"]] == [(True, 7), (True, 9), (False, 9)]
    assert {"sheet 'Sheet' holds no blocks", "sheet 'Draft' holds design 3"} <= set(facts["notes"])


@pytest.fixture(scope="module")
def large():
    """AG(2,29), whose file is long enough for the quick route."""
    return affine(29)


LARGE_LAYOUTS = {
    "plain": lines,
    "size line": lambda blocks: lines([[841, len(blocks)], *blocks]),
    "numbered": lambda blocks: lines([n, *block] for n, block in enumerate(blocks, 1)),
    "wrapped": lambda blocks: lines(part for block in blocks for part in (block[:17], ["", *block[17:]])),
    "pandas": lambda blocks: lines([["", *range(29)], *([n, *block] for n, block in enumerate(blocks))], ","),
    "title": lambda blocks: "An affine plane S(2,29,841)\n\n" + lines(blocks),
    "braces": lambda blocks: "".join(f"{{{str(block)[1:-1]}}},\n" for block in blocks),
    "list": str,
    "twice": lambda blocks: lines(blocks) + "\n" + lines(blocks),
}


@pytest.mark.parametrize("layout", LARGE_LAYOUTS)
def test_large_files_are_read_like_small_ones(verify, large, layout):
    for blocks, valid in ((large, True), (large[:-1], False)):
        facts = verify(LARGE_LAYOUTS[layout](blocks), "--json").json
        assert (facts["valid"], facts["v"], facts["block_sizes"]) == (valid, 841, {"29": len(blocks)})


def test_the_quick_route_accounts_for_what_stands_above_the_blocks(large):
    def read(head):
        return verify_source(io.StringIO(head + lines(large)))

    assert read("# made today\nAn affine plane\n").notes == ("these lines were taken for titles or comments: 1-2",)
    assert read("v = 842\n").witness.points == [1, 842]
    with pytest.raises(Question, match="line 1: 'one two four' could be a block"):
        read("one two four\n")


def test_mangled_files_get_a_verdict_or_a_message():
    rng, outcomes = random.Random(4), set()
    texts = [path.read_text() for path in sorted(FILES.iterdir())]
    for _ in range(400):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(text) + 1)
            insertion = rng.choice(["", "0", "-1", "[]", "()", '"', "\n", "\n\n", "x", ":", ",", " ", "|", "mod 7"])
            text = text[:start] + insertion + text[start + rng.choice([0, 1, 5, 50]) :]
        try:
            outcomes.add(verify_source(io.StringIO(text)).valid)
        except BadInput:
            outcomes.add(None)
    assert outcomes == {True, False, None}
