// CSV in which text stays text when a spreadsheet opens it.

function cell(value) {
  if (typeof value !== "string") return String(value ?? "");
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLines = (columns, rows) => [columns, ...rows].map((row) => `${row.map(cell).join(",")}\n`);
