// The tables for workloads.js.
import { familyAndSize } from "./cases.js";
import { table } from "./table.js";

/**
 * @typedef {import("./workloads.js").Workloads} Workloads
 * @typedef {import("./table.js").Row} Row
 */

/** Of those that are numbers.
 * @param {number[]} ratios */
function geometricMean(ratios) {
  const logarithms = ratios.map(Math.log).filter(Number.isFinite);
  return Math.exp(logarithms.reduce((x, y) => x + y, 0) / logarithms.length);
}

/** @type {(workloads: Workloads) => Row[]} */
const surveyRows = ({ surveys }) =>
  surveys.flatMap(({ id, ours, baseline }) =>
    [ours, baseline].flatMap((survey) => {
      if (!survey) return [];
      const { schemas, included, ms, text, peak } = survey;
      const name = survey === ours ? id : `${id} (baseline)`;
      return [[name, String(schemas), String(included), ms * 1000, text * 1000, ms / text, peak]];
    }),
  );

/** @type {(workloads: Workloads) => Row[]} */
function suiteRows({ suites }) {
  const rows = suites.map(({ id, documents, ms, baseline = NaN, blaze = NaN }) => ({
    names: [id, String(documents)],
    figures: [ms * 1000, baseline * 1000, blaze * 1000, ms / blaze, baseline / blaze],
  }));
  if (rows.length === 0) return [];
  const means = rows[0].figures.map((_, i) => geometricMean(rows.map((row) => row.figures[i])));
  return [...rows.map((row) => [...row.names, ...row.figures]), ["geometric mean", "", ...means]];
}

/** @type {(workloads: Workloads) => Row[]} */
const changesRows = ({ changes }) =>
  changes.map(({ id, bytes, rows, ms, text, peer = NaN }, i) => {
    const family = familyAndSize(id)?.family;
    const grows = family && i > 0 && familyAndSize(changes[i - 1].id)?.family === family;
    const growth = grows ? ms / changes[i - 1].ms : NaN;
    return [id, bytes / 1000, String(rows), ms, text, ms / text, growth, peer, peer / ms];
  });

/** @param {Workloads} workloads */
export const workloadTables = (workloads) =>
  [
    table(
      "Inclusion between all pairs",
      "Means in µs a pair, beside printing one of its schemas. Target: a ratio of at most 1.",
      ["input", "schemas", "included", "ours", "::text", "ours / ::text", "peak MB"],
      surveyRows(workloads),
    ),
    table(
      "Validation beside Blaze",
      "Means in µs a document, where Blaze gives our verdicts. Target: a mean ratio of at most 1.9.",
      ["schema", "documents", "ours", "baseline", "Blaze", "ours / Blaze", "baseline / Blaze"],
      suiteRows(workloads),
    ),
    table(
      "schema_changes, with the cache cold",
      "Times are in ms, and the peer is api-smart-diff. Targets: at most 10 times printing both\n" +
        "versions, and time that grows with the size.",
      [
        "newer version",
        "kB",
        "rows",
        "ours",
        "::text",
        "ours / ::text",
        "time ×",
        "peer",
        "peer / ours",
      ],
      changesRows(workloads),
    ),
  ].join("");
