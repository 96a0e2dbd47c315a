// The benchmark. scripts/bench, which lists the settings, runs it against a throwaway cluster.
import { accessSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";

import { Backend } from "./backend.js";
import { readSuites } from "./blaze.js";
import { readInput, sample } from "./cases.js";
import { generatedInputs, generatedVersions } from "./generated.js";
import { Bench } from "./measure.js";
import { report } from "./report.js";
import { readVersions } from "./versions.js";
import { Workloads } from "./workloads.js";

const GENERATED_SCHEMAS = 200;
const GENERATED_RESOURCES = [100, 1000];

/** @type {(name: string, fallback: number, least: number) => number} */
function setting(name, fallback, least) {
  const value = Number(process.env[name] || fallback);
  if (Number.isInteger(value) && value >= least) return value;
  throw new Error(`${name} must be a whole number, ${least} or more`);
}

/** Reads one input at a time, as they can be large.
 * @type {(paths: string[], isDefault: boolean) => Generator<import("./cases.js").Input>} */
function* inputsOf(paths, isDefault) {
  if (isDefault) yield* generatedInputs(GENERATED_SCHEMAS);
  for (const path of paths) yield readInput(path);
}

function describeMachine() {
  const { dependencies } = JSON.parse(
    readFileSync(new URL("package.json", import.meta.url), "utf8"),
  );
  const peers = [
    "json-schema-faker",
    "jsoncompat",
    "ajv",
    "@sourcemeta/jsonschema",
    "api-smart-diff",
  ].map((x) => `${x} ${dependencies[x]}`);
  return (
    `Node ${process.versions.node}, ${peers.join(", ")}\n` +
    `${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)} at the start`
  );
}

/** A setting that lists paths. The script has expanded its wildcards, and put each on a line.
 * @param {string} name */
const pathsOf = (name) => (process.env[name] ?? "").split("\n").filter(Boolean);

/** @type {(name: string, work: () => Promise<unknown>) => Promise<void>} */
async function announce(name, work) {
  const started = performance.now();
  await work();
  console.error(`${name}: ${((performance.now() - started) / 1000).toFixed(1)} s`);
}

/** @type {(workloads: Workloads, isDefault: boolean) => Promise<void>} */
async function measureWorkloads(workloads, isDefault) {
  const size = setting("SURVEY_SIZE", 300, 1);
  const surveyed = isDefault
    ? generatedInputs(GENERATED_SCHEMAS).slice(0, 1)
    : pathsOf("SURVEY").map(readInput);
  for (const { name, cases } of surveyed) {
    await announce(`survey of ${name}`, () =>
      workloads.measureSurvey({ name, cases: sample(cases, size) }),
    );
  }
  for (const folder of pathsOf("INSTANCES")) {
    await announce(folder, async () => {
      let count = 0;
      for (const suite of readSuites(folder)) {
        await workloads.measureSuite(suite);
        ++count;
      }
      if (count === 0) throw new Error(`${folder} has no schema.json beside an instances.jsonl`);
    });
  }
  const pairs = pathsOf("VERSIONS").flatMap((folder) => {
    const own = [...readVersions(folder)];
    if (own.length === 0) throw new Error(`${folder} has no two versions of a document`);
    return own;
  });
  if (!isDefault && pairs.length === 0) return;
  pairs.push(...generatedVersions(GENERATED_RESOURCES));
  await announce("versions of documents", () => workloads.measureChanges(pairs));
}

/** @param {string[]} paths */
async function main(paths) {
  const every = setting("EVERY", 1, 1);
  const most = setting("MOST", Number.MAX_SAFE_INTEGER, 1);
  const settings = {
    sample: setting("SAMPLE", 50, 0),
    timeout: setting("TIMEOUT", 10000, 1),
    peerTimeout: setting("PEER_TIMEOUT", 1000, 1),
    baselineHost: process.env.BASELINE_HOST || undefined,
  };
  const log = process.env.OUT;
  const given = [...paths, ...["SURVEY", "INSTANCES", "VERSIONS"].flatMap(pathsOf)];
  for (const path of given) accessSync(path);
  if (log) writeFileSync(log, "");

  const setUp = (host = "") => Backend.with(0, (x) => x.setUp(), host);
  const baseline = settings.baselineHost && `\nBaseline: ${await setUp(settings.baselineHost)}`;
  const heading = `# Benchmark\n\n${await setUp()}, ${describeMachine()}${baseline ?? ""}`;
  const bench = new Bench(settings);
  const workloads = new Workloads(settings);
  /** @type {import("./measure.js").Results[]} */
  const inputs = [];
  const save = () => log && writeFileSync(log, JSON.stringify({ inputs, ...workloads }, null, 1));
  try {
    for (const { name, cases } of inputsOf(paths, given.length === 0)) {
      if (cases.length === 0) throw new Error(`${name} has no cases`);
      const kept = sample(cases, Math.min(most, Math.ceil(cases.length / every)));
      await announce(`${name}, ${kept.length} cases`, async () => {
        inputs.push(await bench.measure({ name, cases: kept }));
      });
      save();
    }
  } finally {
    await bench.stop();
  }
  await measureWorkloads(workloads, given.length === 0);
  save();
  console.log(`${heading}\n${report(inputs, workloads)}`);
}

await main(process.argv.slice(2)).catch((error) => {
  console.error(`bench: ${error.message ?? error}`);
  process.exitCode = 1;
});
