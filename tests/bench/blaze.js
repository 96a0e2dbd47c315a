// Validation beside Blaze, on a folder laid out like sourcemeta-research/jsonschema-benchmark: each
// folder in it holds a schema.json and an instances.jsonl. Blaze loads no remote reference unless it
// is given --http.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";

import { readText, schemaCase } from "./cases.js";

/** @typedef {{ item: import("./cases.js").Case, path: string, documents: string[] }} Suite */

const LOOPS = 200;
const CLI = join(
  dirname(createRequire(import.meta.url).resolve("@sourcemeta/jsonschema")),
  "cli.js",
);

/** @type {(folder: string) => Generator<Suite>} */
export function* readSuites(folder) {
  const [path, instances] = ["schema.json", "instances.jsonl"].map((name) => resolve(folder, name));
  if (existsSync(path) && existsSync(instances)) {
    // jsonb cannot hold U+0000.
    const documents = readText(instances)
      .split("\n")
      .filter((line) => line.trim() && !line.includes("\\u0000"));
    const item = schemaCase(readText(path), basename(dirname(path)));
    if (documents.length > 0) yield { item, path, documents };
    return;
  }
  const entries = readdirSync(folder, { withFileTypes: true }).filter((x) => x.isDirectory());
  for (const name of entries.map((x) => x.name).sort()) yield* readSuites(join(folder, name));
}

/** Its verdicts, and its time for the mean document, parsed and with the schema compiled.
 * @type {(suite: Suite, timeout: number) => { answer: boolean[], ms: number } | null} */
export function askBlaze({ path, documents }, timeout) {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  try {
    const file = join(folder, "instances.jsonl");
    writeFileSync(file, documents.join("\n"));
    const flags = ["--benchmark", "--fast", "--continue", "--loop", String(LOOPS)];
    const { stdout } = spawnSync(process.execPath, [CLI, "validate", path, file, ...flags], {
      encoding: "utf8",
      maxBuffer: 1 << 28,
      timeout,
    });
    const lines = [...stdout.matchAll(/: (PASS|FAIL) (\S+) \+- \S+ us/g)];
    if (lines.length !== documents.length) return null;
    const microseconds = lines.reduce((sum, line) => sum + Number(line[2]), 0);
    return { answer: lines.map((x) => x[1] === "PASS"), ms: microseconds / 1000 / lines.length };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
