// CaDiCaL beside the cases that are formulas in conjunctive normal form: an `allOf` of `anyOf`s,
// in which a variable is true if the object has a member of its name.
import { spawnSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";

import { time } from "./timing.js";

const UNSATISFIABLE = 20;
const SATISFIABLE = 10;

/** @type {(value: unknown, ...keys: string[]) => boolean} */
const hasOnly = (value, ...keys) => isDeepStrictEqual(Object.keys(Object(value)).sort(), keys);

/** The schema in DIMACS format, or null if it is not such a formula.
 * @type {(schema: any) => string | null} */
export function toDimacs(schema) {
  if (!hasOnly(schema, "allOf", "type") || schema.type !== "object") return null;
  /** @type {Map<string, number>} */
  const variables = new Map();
  /** @type {(literal: any) => number} */
  const numberOf = (literal) => {
    if (hasOnly(literal, "not")) return -numberOf(literal.not);
    if (!hasOnly(literal, "required") || literal.required.length !== 1) return NaN;
    const [name] = literal.required;
    if (!variables.has(name)) variables.set(name, variables.size + 1);
    return variables.get(name) ?? NaN;
  };
  /** @type {number[][]} */
  const clauses = schema.allOf.map((/** @type {any} */ clause) =>
    (hasOnly(clause, "anyOf") ? clause.anyOf : [clause]).map(numberOf),
  );
  if (clauses.flat().some(Number.isNaN)) return null;
  const lines = clauses.map((clause) => `${clause.join(" ")} 0\n`);
  return `p cnf ${variables.size} ${clauses.length}\n${lines.join("")}`;
}

/** Its time, less that of starting it on an empty formula. Null if it does not finish or disagrees.
 * @type {(formula: string, isEmpty: boolean, timeout: number) => number | null} */
export function cadicalTime(formula, isEmpty, timeout) {
  /** @type {number | null} */
  let status = null;
  const solve = (/** @type {string} */ input) => {
    const run = spawnSync("cadical", ["-q", "-n"], { input, timeout });
    if (run.error && run.signal === null) throw run.error;
    status = run.status;
  };
  const start = time(() => solve("p cnf 0 0\n"));
  const ms = time(() => solve(formula)) - start;
  return status === (isEmpty ? UNSATISFIABLE : SATISFIABLE) ? ms : null;
}
