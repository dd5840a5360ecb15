// SQLite, away from the page so that a runaway query can be stopped. A classic worker, because sql.js is a classic
// script; the build copies it and its WebAssembly file into this folder.

importScripts("worker.sql-wasm.js");

let database;

function open({ bytes }, SQL) {
  database = new SQL.Database(bytes);
  database.run("PRAGMA query_only = ON");
  return {};
}

/** Run each statement; answer with the first `limit` rows of the last one that has columns. */
function query({ sql, limit }) {
  let result = { columns: [], rows: [], more: false };
  for (const statement of database.iterateStatements(sql)) {
    const rows = [];
    let more;
    while ((more = statement.step()) && rows.length < limit) rows.push(statement.get(null, { useBigInt: true }));
    const columns = statement.getColumnNames();
    if (columns.length) result = { columns, rows, more };
  }
  return result;
}

self.onmessage = async ({ data, ports: [reply] }) => {
  try {
    reply.postMessage({ open, query }[data.action](data, await initSqlJs()));
  } catch (error) {
    reply.postMessage({ error: error.message ?? String(error) });
  }
};
