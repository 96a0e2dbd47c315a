// Reads the cases of an input. A case keeps its text, and the server parses that, because
// JSON.parse would round its numbers.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";

/**
 * @typedef {object} Case
 * @property {string} id
 * @property {"witness" | "inclusion" | "validation"} kind
 * @property {boolean} hasDocument whether it brings a `document` or a `proof`
 * @property {string} text a JSON object with `schema`, or with `a` and `b`
 *
 * @typedef {{ name: string, cases: Case[] }} Input
 */

/** Of a family. */
const MOST_SIZES = 8;
const JSON_FILE = /\.(json|jsonl|ndjson)(\.br)?$/i;
const LINES_FILE = /\.(jsonl|ndjson)(\.br)?$/i;

/** @param {string} path */
export function readText(path) {
  const stored = readFileSync(path);
  const bytes = /\.br$/i.test(path) ? brotliDecompressSync(stored) : stored;
  const mark = bytes.subarray(0, 2).toString("hex");
  // The decoder drops the byte-order mark.
  return new TextDecoder({ fffe: "utf-16le", feff: "utf-16be" }[mark] ?? "utf-8").decode(bytes);
}

/** @type {(text: string, id: string) => Case} */
export function schemaCase(text, id) {
  JSON.parse(text);
  return { id, kind: "witness", hasDocument: false, text: `{"schema":${text}}` };
}

/** A line is a case if it has `schema`, or `a` and `b`. Otherwise it is a schema.
 * @type {(text: string, id: string) => Case} */
export function lineCase(text, id) {
  const line = Object(JSON.parse(text));
  const isPair = "a" in line && "b" in line;
  if (!isPair && !("schema" in line)) return schemaCase(text, id);
  return {
    id: String(line.id ?? id),
    kind: isPair ? "inclusion" : "document" in line ? "validation" : "witness",
    hasDocument: "document" in line || "proof" in line,
    text,
  };
}

/** @type {(parse: typeof lineCase, text: string, place: string) => Case[]} */
function parseOrSkip(parse, text, place) {
  try {
    return [parse(text, place)];
  } catch (error) {
    console.error(`Skipping ${place}, which is not JSON: ${JSON.stringify(String(error))}`);
    return [];
  }
}

/** @type {(path: string) => Case[]} */
function readCases(path) {
  if (statSync(path).isDirectory()) {
    return readdirSync(path, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() || JSON_FILE.test(entry.name))
      .map((entry) => join(path, entry.name))
      .sort()
      .flatMap(readCases);
  }
  if (JSON_FILE.test(path) && !LINES_FILE.test(path)) {
    return parseOrSkip(schemaCase, readText(path), path);
  }
  return readText(path)
    .split("\n")
    .flatMap((line, i) => (line.trim() ? parseOrSkip(lineCase, line, `${path}:${i + 1}`) : []));
}

/** @type {(path: string) => Input} */
export function readInput(path) {
  return { name: basename(path).replace(JSON_FILE, ""), cases: readCases(path) };
}

/** The parts of an id of the form family/size.
 * @param {string} id */
export function familyAndSize(id) {
  const match = /^(.+)\/(\d+)$/.exec(id);
  return match && { family: match[1], size: Number(match[2]) };
}

/** Whether all the ids have the form family/size, with a few sizes of each family.
 * @param {{ id: string }[]} cases */
export function areFamilies(cases) {
  const families = cases.map(({ id }) => familyAndSize(id)?.family);
  const sizes = (/** @type {string} */ family) => families.filter((x) => x === family).length;
  return families.every((family) => family !== undefined && sizes(family) <= MOST_SIZES);
}

/** The same `count` cases in every run, in their order. They are chosen by a hash, since a stride
 * would take only one direction from a file in which the two alternate. A family stays whole.
 * @type {(cases: Case[], count: number) => Case[]} */
export function sample(cases, count) {
  if (count >= cases.length) return cases;
  const keys = cases.map(({ id }) => familyAndSize(id)?.family ?? id);
  const hash = (/** @type {string} */ key) => createHash("sha1").update(key).digest("hex");
  const members = new Map();
  for (const key of keys) members.set(key, (members.get(key) ?? 0) + 1);
  // Ids such as case/1, case/2 and so on are numbered cases, not the sizes of a family.
  const hashes = keys.map((key, i) => hash(members.get(key) <= MOST_SIZES ? key : `${key}/${i}`));
  const last = [...hashes].sort()[count - 1] ?? "";
  return cases.filter((_, i) => hashes[i] <= last);
}
