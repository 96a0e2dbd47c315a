// The parts of the benchmark that need no server.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { brotliCompressSync } from "node:zlib";

import { askBlaze, readSuites } from "./blaze.js";
import { cadicalTime, toDimacs } from "./cadical.js";
import { lineCase, readInput, sample } from "./cases.js";
import { generatedVersions } from "./generated.js";
import { Peer } from "./peer.js";
import { readVersions } from "./versions.js";

/** @param {import("node:test").TestContext} t */
function folderFor(t) {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("reads marked, compressed and nested files, and keeps the digits of numbers", (t) => {
  const folder = folderFor(t);
  const lines = '\ufefftrue\r\n\r\n{"a":{},"b":{}}\r\n{"schema":{},"document":null}\r\n';
  mkdirSync(join(folder, "b"));
  writeFileSync(join(folder, "a.json"), '\ufeff{"const":\r\n9007199254740993}', "utf16le");
  writeFileSync(join(folder, "b", "cases.jsonl.br"), brotliCompressSync(lines));
  writeFileSync(join(folder, "notes.txt"), "{}");

  const { cases } = readInput(folder);
  assert.deepEqual(
    cases.map(({ kind }) => kind),
    ["witness", "witness", "inclusion", "validation"],
  );
  assert.match(cases[0].text, /9007199254740993/);
});

test("a sample keeps a family whole, but not a run of numbered cases", () => {
  const named = (/** @type {string} */ id) => lineCase("{}", id);
  const families = ["x/1", "x/10", "y/1", "y/10"].map(named);
  assert.match(
    sample(families, 1)
      .map(({ id }) => id)
      .join(),
    /^(.)\/1,\1\/10$/,
  );
  assert.equal(
    sample(
      Array.from({ length: 50 }, (_, i) => named(`case/${i}`)),
      5,
    ).length,
    5,
  );
});

test("jsoncompat is asked whether a is included in b", async (t) => {
  const peer = new Peer("jsoncompat", 60000);
  t.after(() => peer.stop());
  const ask = async (/** @type {string} */ a, /** @type {string} */ b) =>
    (await peer.ask({ text: JSON.stringify({ a: { type: a }, b: { type: b } }) }))?.answer;
  assert.equal(await ask("integer", "number"), true);
  assert.equal(await ask("number", "integer"), false);
});

test("a peer that hangs gives no answer, and is replaced", async (t) => {
  const peer = new Peer("ajv", 3000);
  t.after(() => peer.stop());
  const ask = (/** @type {string} */ text) =>
    peer.ask({ text: '{"schema":{"pattern":"^(a+)+$"}}', documents: [JSON.stringify(text)] });
  assert.equal(await ask(`${"a".repeat(80)}b`), null);
  assert.deepEqual((await ask("a"))?.answer, [true]);
});

test("CaDiCaL gets the formula of a schema, and counts only if it agrees", () => {
  const [x, y] = ["x", "y"].map((name) => ({ required: [name] }));
  const allOf = [{ anyOf: [x, { not: y }] }, y, { not: x }];
  const formula = toDimacs({ type: "object", allOf }) ?? "";
  assert.equal(formula, "p cnf 2 3\n1 -2 0\n2 0\n-1 0\n");
  assert.equal(typeof cadicalTime(formula, true, 60000), "number");
  assert.equal(cadicalTime(formula, false, 60000), null);
  assert.equal(toDimacs({ type: "object", allOf: [{ ...x, maxProperties: 0 }] }), null);
  assert.equal(toDimacs({ allOf }), null);
});

test("Blaze gives a verdict for each document of a suite", (t) => {
  const folder = folderFor(t);
  const schema = { $schema: "https://json-schema.org/draft/2020-12/schema", type: "string" };
  mkdirSync(join(folder, "texts"));
  writeFileSync(join(folder, "texts", "schema.json"), JSON.stringify(schema));
  writeFileSync(join(folder, "texts", "instances.jsonl"), '"a"\n1\n\n"\\u0000"\n"b"\n');
  const [suite] = readSuites(folder);
  assert.equal(suite.item.id, "texts");
  assert.deepEqual(askBlaze(suite, 60000)?.answer, [true, false, true]);
});

test("versions of one document are paired in the order of their numbers", (t) => {
  const folder = folderFor(t);
  for (const name of ["a-1.10.json", "a-1.9.json", "b-2.yaml", "b-3.yaml", "c-4.yaml"]) {
    writeFileSync(join(folder, name), name);
  }
  assert.deepEqual(
    [...readVersions(folder)].map(({ older, newer }) => `${older} ${newer}`),
    ["a-1.9.json a-1.10.json", "b-2.yaml b-3.yaml"],
  );
});

test("api-smart-diff finds the edit in the generated document, and no other", async (t) => {
  const peer = new Peer("api-smart-diff", 60000);
  t.after(() => peer.stop());
  const [{ older, newer }] = generatedVersions([5]);
  assert.equal((await peer.ask({ text: `{"a":${older},"b":${older}}` }))?.answer, 0);
  assert.ok((await peer.ask({ text: `{"a":${older},"b":${newer}}` }))?.answer > 1);
});
