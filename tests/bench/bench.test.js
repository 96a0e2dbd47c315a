// The parts of the benchmark that need no server.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { brotliCompressSync } from "node:zlib";

import { lineCase, readInput, sample } from "./cases.js";
import { Peer } from "./peer.js";

test("reads marked, compressed and nested files, and keeps the digits of numbers", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  t.after(() => rmSync(folder, { recursive: true }));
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
