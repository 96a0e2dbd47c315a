// The benchmark. scripts/bench, which lists the settings, runs it against a throwaway cluster.
import { accessSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";

import { Backend } from "./backend.js";
import { readInput, sample } from "./cases.js";
import { generatedInputs } from "./generated.js";
import { Bench } from "./measure.js";
import { report } from "./report.js";

const GENERATED_SCHEMAS = 200;

/** @type {(name: string, fallback: number, least: number) => number} */
function setting(name, fallback, least) {
  const value = Number(process.env[name] || fallback);
  if (Number.isInteger(value) && value >= least) return value;
  throw new Error(`${name} must be a whole number, ${least} or more`);
}

/** Reads one input at a time, as they can be large.
 * @param {string[]} paths */
function* inputsOf(paths) {
  if (paths.length === 0) yield* generatedInputs(GENERATED_SCHEMAS);
  for (const path of paths) yield readInput(path);
}

function describeMachine() {
  const { dependencies } = JSON.parse(
    readFileSync(new URL("package.json", import.meta.url), "utf8"),
  );
  const peers = ["json-schema-faker", "jsoncompat", "ajv"].map((x) => `${x} ${dependencies[x]}`);
  return (
    `Node ${process.versions.node}, ${peers.join(", ")}\n` +
    `${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)} at the start`
  );
}

/** @param {string[]} paths */
async function main(paths) {
  const every = setting("EVERY", 1, 1);
  const settings = {
    sample: setting("SAMPLE", 50, 0),
    timeout: setting("TIMEOUT", 10000, 1),
    peerTimeout: setting("PEER_TIMEOUT", 1000, 1),
  };
  const log = process.env.OUT;
  for (const path of paths) accessSync(path);
  if (log) writeFileSync(log, "");

  const versions = await Backend.with(0, (backend) => backend.setUp());
  const heading = `# Benchmark\n\n${versions}, ${describeMachine()}`;
  const bench = new Bench(settings);
  const all = [];
  try {
    for (const { name, cases } of inputsOf(paths)) {
      if (cases.length === 0) throw new Error(`${name} has no cases`);
      const started = performance.now();
      const kept = sample(cases, Math.ceil(cases.length / every));
      all.push(await bench.measure({ name, cases: kept }));
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      console.error(`${name}: ${kept.length} cases in ${seconds} s`);
      if (log) writeFileSync(log, JSON.stringify(all, null, 1));
    }
  } finally {
    await bench.stop();
  }
  console.log(`${heading}\n${report(all)}`);
}

await main(process.argv.slice(2)).catch((error) => {
  console.error(`bench: ${error.message ?? error}`);
  process.exitCode = 1;
});
