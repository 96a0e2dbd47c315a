// Prints the results as Markdown tables. A ratio is that of two medians over the same cases.
import { areFamilies } from "./cases.js";
import { SLOWER } from "./measure.js";
import { table } from "./table.js";
import { median, quantile } from "./timing.js";
import { workloadTables } from "./workload-report.js";

/**
 * @typedef {import("./measure.js").Results} Results
 * @typedef {import("./table.js").Row} Row
 */

/** The SQLSTATEs of a schema that is malformed, undecidable or beyond what jsonb can hold. */
const REFUSALS = ["22023", "0A000", "22P05"];
/** Memory is counted in pages and reused, so a call that takes less than this shows only noise. */
const LEAST_MEGABYTES = 0.1;
const LISTED_FAILURES = 10;

/** @type {<K extends string>(items: Record<K, number | null>[], key: K) => number} */
const medianOf = (items, key) => median(items.map((item) => item[key] ?? NaN));

/** @type {<T>(items: T[], value: (item: T) => number) => T} */
const greatest = (items, value) => items.reduce((x, y) => (value(y) > value(x) ? y : x));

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

/** @type {(results: Results) => Row[]} */
function baselineRows({ name, decisions, validations }) {
  const asked = decisions.filter(({ baseline }) => baseline !== undefined);
  const both = asked.flatMap(({ id, cold, baseline }) =>
    baseline ? [{ id, cold, baseline }] : [],
  );
  if (both.length === 0) return [];
  const sum = (/** @type {"cold" | "baseline"} */ key) => both.reduce((x, y) => x + y[key], 0);
  const slower = both.filter(({ cold, baseline }) => cold > SLOWER * baseline);
  const worst = greatest(both, ({ cold, baseline }) => cold / baseline);
  const validated = validations.flatMap(({ validate, baseline }) =>
    baseline ? [{ validate, baseline }] : [],
  );
  return [
    [
      name,
      `${both.length} of ${asked.length}`,
      medianOf(both, "cold") / medianOf(both, "baseline"),
      sum("cold") / sum("baseline"),
      String(slower.length),
      worst.cold / worst.baseline,
      worst.id,
      medianOf(validated, "validate") / medianOf(validated, "baseline"),
    ],
  ];
}

/** @type {(results: Results) => Row[]} */
const familyRows = ({ decisions }) =>
  (areFamilies(decisions) ? decisions : []).map(({ id, cold, baseline, cadical }) => [
    id,
    cold,
    baseline === null ? "no answer" : (baseline ?? NaN),
    cadical === null ? "no answer" : (cadical ?? NaN),
    cold / (cadical ?? NaN),
  ]);

/** Failures come before refusals, which are expected of some schemas.
 * @type {(results: Pick<Results, "failures">) => Row[]} */
const failureRows = ({ failures }) =>
  [...failures]
    .sort((x, y) => Number(REFUSALS.includes(x.code)) - Number(REFUSALS.includes(y.code)))
    .slice(0, LISTED_FAILURES)
    .map(({ id, step, code, message }) => [id, step, code, message.slice(0, 70)]);

/** @type {(all: Results[], workloads: import("./workloads.js").Workloads) => string} */
export function report(all, workloads) {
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
      "Cases of families",
      "Times are in ms. Targets: under 250, or for a formula at most 3 times CaDiCaL's time.",
      ["case", "ours", "baseline", "CaDiCaL", "ours / CaDiCaL"],
      all.flatMap(familyRows),
    ),
    table(
      "Beside the baseline",
      `Our time over its, with the cache cold. A case is slower above ${SLOWER}. Target: no input is.`,
      ["input", "it answers", "medians", "totals", "slower", "worst", "worst case", "validation"],
      all.flatMap(baselineRows),
    ),
    workloadTables(workloads),
    table(
      "Errors",
      `At most ${LISTED_FAILURES} of each input.`,
      ["case", "while", "SQLSTATE", "message"],
      [...all, workloads].flatMap(failureRows),
    ),
  ].join("");
}
