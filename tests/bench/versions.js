// Pairs of versions of whole documents, for schema_changes.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** @typedef {{ id: string, older: Buffer, newer: Buffer }} Versions */

/** Neighbouring files of a folder, or of one inside it, whose names differ only in their numbers.
 * @type {(folder: string) => Generator<Versions>} */
export function* readVersions(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((x, y) =>
    x.name.localeCompare(y.name, "en", { numeric: true }),
  );
  const stem = (/** @type {string} */ name) => name.replace(/\d+/g, "0");
  const names = entries.map(({ name }) => name).filter((name) => /\.(json|ya?ml)$/i.test(name));
  for (const [i, name] of names.entries()) {
    if (i === 0 || stem(name) !== stem(names[i - 1])) continue;
    const [older, newer] = [names[i - 1], name].map((each) => readFileSync(join(folder, each)));
    yield { id: name, older, newer };
  }
  for (const entry of entries) {
    if (entry.isDirectory()) yield* readVersions(join(folder, entry.name));
  }
}
