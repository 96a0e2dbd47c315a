// Prints the results as Markdown tables. A ratio is that of two medians over the same cases.
import { median, quantile } from "./timing.js";

/**
 * @typedef {import("./measure.js").Results} Results
 * @typedef {(string | number)[]} Row
 */

/** The SQLSTATEs of a schema that is malformed, undecidable or beyond what jsonb can hold. */
const REFUSALS = ["22023", "0A000", "22P05"];
/** Memory is counted in pages and reused, so a call that takes less than this shows only noise. */
const LEAST_MEGABYTES = 0.1;
const LISTED_FAILURES = 10;

/** @param {number} value */
const figure = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(3))) : "-");

/** @type {<K extends string>(items: Record<K, number | null>[], key: K) => number} */
const medianOf = (items, key) => median(items.map((item) => item[key] ?? NaN));

/** @type {<T>(items: T[], value: (item: T) => number) => T} */
const greatest = (items, value) => items.reduce((x, y) => (value(y) > value(x) ? y : x));

/** @type {(title: string, note: string, header: string[], rows: Row[]) => string} */
function table(title, note, header, rows) {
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

/** @type {(results: Results) => Row[]} */
function coldRows({ name, decisions, failures }) {
  const errors = failures.filter(({ step }) => step === "deciding");
  const refused = errors.filter(({ code }) => REFUSALS.includes(code)).length;
  const counts = [decisions.length + errors.length, refused, errors.length - refused].map(String);
  if (decisions.length === 0) return errors.length ? [[name, ...counts, NaN, NaN, NaN, "-"]] : [];
  const times = decisions.map(({ cold }) => cold);
  const slowest = greatest(decisions, ({ cold }) => cold);
  return [[name, ...counts, median(times), quantile(times, 0.95), slowest.cold, slowest.id]];
}

/** @type {(results: Results) => Row[]} */
function textRows({ name, decisions }) {
  if (decisions.length === 0) return [];
  const [text, cold, cached] = /** @type {const} */ (["text", "cold", "cached"]).map((key) =>
    medianOf(decisions, key),
  );
  return [[name, text, cold, cold / text, cached, cached / text]];
}

/** The cases that a peer answered, out of those that it was asked, and both medians on them.
 * @type {(times: { ours: number, peer?: number | null }[]) => [string, number, number]} */
function besidePeer(times) {
  const asked = times.filter(({ peer }) => peer !== undefined);
  const both = asked.flatMap(({ ours, peer }) => (peer ? [{ ours, peer }] : []));
  return [`${both.length} of ${asked.length}`, medianOf(both, "ours"), medianOf(both, "peer")];
}

/** @type {(kind: string, ratio: (ours: number, peer: number) => number) => (r: Results) => Row[]} */
const peerRows =
  (kind, ratio) =>
  ({ name, decisions }) => {
    const times = decisions.filter((x) => x.kind === kind).map((x) => ({ ...x, ours: x.cold }));
    const [answered, ours, peer] = besidePeer(times);
    return times.length ? [[name, answered, ours, peer, ratio(ours, peer)]] : [];
  };

/** @type {(results: Results) => Row[]} */
function validationRows({ name, validations }) {
  if (validations.length === 0) return [];
  const [bytes, all, text] = /** @type {const} */ (["bytes", "validate", "text"]).map((key) =>
    medianOf(validations, key),
  );
  const [answered, ours, peer] = besidePeer(validations.map((x) => ({ ...x, ours: x.validate })));
  return [[name, bytes, all * 1000, text * 1000, all / text, answered, peer * 1000, ours / peer]];
}

/** @type {(results: Results) => Row[]} */
function memoryRows({ name, decisions }) {
  if (decisions.length === 0) return [];
  const { id, peak } = greatest(decisions, (x) => x.peak);
  return [[name, peak, id]];
}

/** @type {(results: Results) => Row[]} */
const growthRows = ({ growths }) =>
  growths.map(({ family, factor, small, large }) => {
    const [less, more] = [small, large].map(({ memory }) =>
      Math.max(memory ?? NaN, LEAST_MEGABYTES),
    );
    return [
      family,
      factor,
      small.cold,
      large.cold,
      large.cold / small.cold,
      less,
      more,
      more / less,
    ];
  });

/** Failures come before refusals, which are expected of some schemas.
 * @type {(results: Results) => Row[]} */
const failureRows = ({ failures }) =>
  [...failures]
    .sort((x, y) => Number(REFUSALS.includes(x.code)) - Number(REFUSALS.includes(y.code)))
    .slice(0, LISTED_FAILURES)
    .map(({ id, step, code, message }) => [id, step, code, message.slice(0, 70)]);

/** @param {Results[]} all */
export function report(all) {
  return [
    table(
      "Verdict and document, with the cache cold",
      "Times are in ms. A schema is refused if it is malformed or undecidable.\n" +
        "Targets: none failed; for pairs of versions, p95 under 25 and max under 1000; for single\n" +
        "schemas, max under 250; for families that grow, max under 2000.",
      ["input", "cases", "refused", "failed", "median", "p95", "max", "slowest case"],
      all.flatMap(coldRows),
    ),
    table(
      "Inclusion beside jsoncompat",
      "Medians in ms, on the cases where it gives our verdict. Target: 20 times quicker.",
      ["input", "it answers", "ours", "jsoncompat", "times quicker"],
      all.flatMap(peerRows("inclusion", (ours, peer) => peer / ours)),
    ),
    table(
      "Witnesses beside json-schema-faker",
      "Medians in ms, on the cases where its document is valid. Target: a ratio of at most 0.5.",
      ["input", "it answers", "ours", "faker", "ours / faker"],
      all.flatMap(peerRows("witness", (ours, peer) => ours / peer)),
    ),
    table(
      "Cold and repeated calls beside schema::text",
      "Medians in ms. Targets: at most 8 for a cold witness, and at most 1 for a repeated call.",
      ["input", "::text", "cold", "cold / ::text", "repeated", "repeated / ::text"],
      all.flatMap(textRows),
    ),
    table(
      "schema_validates with a constant schema",
      "Medians in µs a document. Ajv's includes JSON.parse, and that ratio is on the cases where\n" +
        "it gives our verdicts. Targets: at most 2 beside document::text, and at most 1 beside Ajv.",
      ["input", "bytes", "ours", "::text", "ours / ::text", "Ajv answers", "Ajv", "ours / Ajv"],
      all.flatMap(validationRows),
    ),
    table(
      "Memory",
      "The peak (VmHWM) of the one backend that decided all the cases. Target: under 256 MB.",
      ["input", "MB", "reached at"],
      all.flatMap(memoryRows),
    ),
    table(
      "Growth",
      `Memory is what one call adds to a fresh backend, taken as at least ${LEAST_MEGABYTES} MB.\n` +
        "Target: 10 times the size costs at most 20 times the time and the memory.",
      ["family", "size ×", "small ms", "large ms", "time ×", "small MB", "large MB", "memory ×"],
      all.flatMap(growthRows),
    ),
    table(
      "Errors",
      `At most ${LISTED_FAILURES} of each input.`,
      ["case", "while", "SQLSTATE", "message"],
      all.flatMap(failureRows),
    ),
  ].join("");
}
