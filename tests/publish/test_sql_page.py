"""SQL in the browser, and the manual's example queries."""

import csv
import io

import pytest
from playwright.sync_api import expect

from catalog.publish.examples import example_queries
from catalog.resources import site_folder


@pytest.fixture
def console(page):
    page.goto("sql/")
    page.wait_for_selector("#sql-output table")
    return page


def run(page, query):
    page.fill("#query", query)
    page.keyboard.press("Control+Enter")
    return result(page)


def result(page):
    expect(page.locator("#run")).to_be_enabled(timeout=20_000)
    rows = "rows => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    return page.eval_on_selector_all("#sql-output tbody tr", rows)


def test_every_query_of_the_manual_is_an_example_and_finds_rows(ask):
    examples = example_queries()
    assert len(examples) == (site_folder() / "docs/queries.md").read_text("utf-8").count("```sql") > 5
    assert [example.title for example in examples if not ask(example.sql)] == []


def test_the_examples_give_the_same_rows_in_the_browser(console, ask):
    for example in example_queries():
        console.select_option("#examples", label=example.title)
        assert result(console) == [["NULL" if cell is None else str(cell) for cell in row] for row in ask(example.sql)]


def test_large_counts_are_exact_on_the_page_and_in_the_csv(console, download, ask):
    query = "SELECT label, blocks, 9007199254740993 FROM designs WHERE t = 4 AND v > 60000"
    wanted = [list(map(str, row)) for row in ask(query)]
    assert run(console, query) == wanted
    assert 2**53 < int(wanted[0][1]) < 2**63 < int(wanted[1][1])
    assert list(csv.reader(io.StringIO(download("#export")[1].decode())))[1:] == wanted


def test_the_csv_has_the_rows_that_the_page_leaves_out(console, download):
    assert len(run(console, "SELECT p FROM rdf_primes WHERE k = 3")) == 500
    assert download("#export")[1].count(b"\n") == 1 + 4784


def test_text_stays_text(console, download):
    assert run(console, """SELECT '<b>x</b>', '=A1', 'a,"b"', -1, NULL, x'00ff'""") == [
        ["<b>x</b>", "=A1", 'a,"b"', "-1", "NULL", "x'00ff'"]
    ]
    assert download("#export")[1].decode().splitlines()[1] == '<b>x</b>,\'=A1,"a,""b""",-1,,x\'00ff\''


def test_a_runaway_query_can_be_stopped_and_the_console_goes_on(console):
    console.fill("#query", "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n")
    console.click("#run")
    expect(console.locator("#sql-status")).to_have_text("Running…")
    console.click("#stop")
    expect(console.locator("#sql-status")).to_have_text("Stopped.")
    assert run(console, "SELECT count(*) FROM possible_exceptions") == [["70"]]


def test_a_faulty_or_writing_query_gets_sqlites_message(console):
    for query, message in (("SELECT nothing_here FROM designs", "no such column"), ("DELETE FROM erratum", "readonly")):
        assert run(console, query) == []
        assert message in console.get_by_role("alert").inner_text()


def test_a_design_page_links_to_its_query_and_only_that_loads_the_database(page):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    for path in ("", "search/", "design/?label=S2-5-206"):
        page.goto(path)
    page.get_by_role("tab", name="SQL").click()
    assert not [url for url in requested if "sqlite" in url or "wasm" in url]
    page.click("text=Run it in the browser")
    expect(page.locator("#sql-output td").first).to_have_text("S2-5-206")


def test_the_diagram_has_every_table_and_foreign_key(console, ask):
    tables = [
        name for (name,) in ask("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
    ]
    assert sorted(console.locator(".schema .name").all_text_contents()) == sorted(tables)
    keys = sum(len(ask("SELECT * FROM pragma_foreign_key_list(?)", table)) for table in tables)
    assert console.locator(".schema .arrow").count() == keys > 5
    console.click("[data-relation=errata]")
    assert len(result(console)) == len(ask("SELECT * FROM errata"))
