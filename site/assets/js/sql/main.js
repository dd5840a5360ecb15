// The SQL console.

import { csvLines } from "../common/csv.js";
import { byId, element, errorBox } from "../common/dom.js";
import { grouped, plural } from "../common/numbers.js";
import { designAddress, fetchBytes, save } from "../common/site.js";
import { Engine, Stopped } from "./engine.js";

const SHOWN_ROWS = 500;
const SHOWN_CHARACTERS = 2000;
const EXPORTED_ROWS = 2_000_000;

const [editor, examples, status, output] = ["query", "examples", "sql-status", "sql-output"].map(byId);
let engine;
let shownQuery = null;

const plain = (value) =>
  value instanceof Uint8Array
    ? `x'${Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("")}'`
    : value;

function cell(value) {
  if (value === null) return element("td", { class: "null" }, "NULL");
  const text = value.length > SHOWN_CHARACTERS ? `${plain(value.slice(0, SHOWN_CHARACTERS))}…` : String(plain(value));
  if (/^S\d+-\d+-\d+$/.test(text)) return element("td", {}, element("a", { href: designAddress(text) }, text));
  if (/^-?[\d.]+$/.test(text)) return element("td", { class: "number" }, text);
  return element("td", { class: text.length > 70 && "prose" }, text);
}

function table({ columns, rows }) {
  const numeric = (index) => ["bigint", "number"].includes(typeof rows[0]?.[index]);
  const head = columns.map((name, index) => element("th", { scope: "col", class: numeric(index) && "number" }, name));
  const body = rows.map((row) => element("tr", {}, row.map(cell)));
  return element(
    "div",
    { class: "scroll", tabindex: 0, role: "region", "aria-label": "Result" },
    element("table", { class: "data" }, element("thead", {}, element("tr", {}, head)), element("tbody", {}, body)),
  );
}

function setBusy(busy) {
  byId("run").disabled = examples.disabled = busy;
  byId("stop").disabled = !busy;
  byId("export").disabled = busy || shownQuery === null;
}

/** Do `work`, which returns the line to report, with Stop on offer. */
async function attempt(work) {
  if (byId("run").disabled) return;
  const focused = document.activeElement;
  setBusy(true);
  status.textContent = "Running…";
  try {
    status.textContent = await work();
  } catch (error) {
    status.textContent = error instanceof Stopped ? "Stopped." : "";
    output.replaceChildren(error instanceof Stopped ? "" : errorBox(error.message));
    shownQuery = null;
  }
  setBusy(false);
  // A control loses the keyboard's focus while it is disabled.
  if ([document.body, byId("stop")].includes(document.activeElement)) focused.focus({ preventScroll: true });
}

async function showResult() {
  const sql = editor.value;
  history.replaceState(null, "", `?${new URLSearchParams({ query: sql })}`);
  const start = performance.now();
  const result = await engine.query(sql, SHOWN_ROWS);
  shownQuery = result.columns.length ? sql : null;
  output.replaceChildren(shownQuery ? table(result) : "");
  const time = `${grouped(Math.round(performance.now() - start))} ms`;
  if (result.more) return `The first ${SHOWN_ROWS} rows, in ${time}. Download CSV gives them all.`;
  return `${plural(result.rows.length, "row")} in ${time}.`;
}

async function exportResult() {
  const { columns, rows, more } = await engine.query(shownQuery, EXPORTED_ROWS);
  if (more) throw new Error(`The result has over ${grouped(EXPORTED_ROWS)} rows. Add a LIMIT, or use sqlite3.`);
  save(
    "query.csv",
    csvLines(
      columns,
      rows.map((row) => row.map(plain)),
    ),
  );
  return `Saved ${plural(rows.length, "row")}.`;
}

const run = () => attempt(showResult);

function runQuery(sql) {
  editor.value = sql;
  run();
}

byId("run").onclick = run;
byId("stop").onclick = () => engine.stop();
byId("export").onclick = () => attempt(exportResult);
examples.onchange = () => runQuery(examples.value);
editor.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
};
for (const button of document.querySelectorAll("[data-relation]")) {
  button.onclick = () => {
    runQuery(`SELECT * FROM ${button.dataset.relation} LIMIT 20`);
    editor.focus();
  };
}

editor.value = new URLSearchParams(location.search).get("query") ?? examples.options[1].value;
try {
  const progress = byId("loading");
  engine = new Engine(await fetchBytes("catalog.sqlite.gz", (received) => (progress.value = received)));
  progress.remove();
  setBusy(false);
  run();
} catch (error) {
  status.textContent = "";
  output.replaceChildren(errorBox(error.message));
}
