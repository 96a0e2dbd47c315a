// Markdown tables, with figures to three digits.

/** @typedef {(string | number)[]} Row */

/** @param {number} value */
const figure = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(3))) : "-");

/** @type {(title: string, note: string, header: string[], rows: Row[]) => string} */
export function table(title, note, header, rows) {
  if (rows.length === 0) return "";
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? figure(cell) : cell.replace(/[|\p{Cc}]/gu, " "))),
  );
  const widths = header.map((_, i) => Math.max(3, ...cells.map((row) => row[i].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const lines = cells.map((row) => `| ${row.map((x, i) => x.padEnd(widths[i])).join(" | ")} |`);
  return `\n## ${title}\n\n${note}\n\n${lines.join("\n")}\n`;
}
