// The worker thread of one peer. No peer can load a remote reference: fetch throws, the faker's
// resolver knows only the case's own `refs`, Ajv and api-smart-diff have no loader, and jsoncompat's
// WebAssembly imports nothing that does input or output.
import { createRequire } from "node:module";
import { parentPort, workerData } from "node:worker_threads";

import { generatedInputs, generatedVersions } from "./generated.js";
import { time, warmUp } from "./timing.js";

/**
 * @typedef {(line: any, documents: string[]) => import("./peer.js").Answer} Run
 * @typedef {import("./peer.js").PeerName} PeerName
 */

const FAKER_WARM_UP = 200;
const DIFF_WARM_UP = 200;
const VALIDATOR_WARM_UP = 20;
/** jsoncompat's memory grows with every call, and past 64 MB the collector halves its speed. */
const JSONCOMPAT_BYTES = 32 << 20;

const require = createRequire(import.meta.url);

/** @type {(reference: unknown) => never} */
function refuse(reference) {
  throw new Error(`remote references are not loaded: ${reference}`);
}
globalThis.fetch = refuse;

/** Keeps the answer of the timed work, so that a slow peer does not have to run once more.
 * @param {() => unknown} work */
function timeAndAnswer(work) {
  /** @type {unknown} */
  let answer;
  const ms = time(() => (answer = work()));
  return { ms, answer };
}

/** From the parsed schema to a document.
 * @returns {Promise<Run>} */
async function faker() {
  const { generateSync } = await import("json-schema-faker");
  const schemas = generatedInputs(10)[0].cases.map(({ text }) => JSON.parse(text).schema);
  warmUp(() => schemas.map((schema) => generateSync(schema)), FAKER_WARM_UP);
  return ({ schema, options }) => {
    const refResolver = (/** @type {string} */ uri) => options?.refs?.[uri] ?? refuse(uri);
    const { ms, answer } = timeAndAnswer(() => generateSync(schema, { seed: 1, refResolver }));
    return { ms, answer: JSON.stringify(answer) };
  };
}

/** jsoncompat reads only 2020-12 and refuses identifiers, so it gets the nearest such schema.
 * @type {(key: string, value: any) => unknown} */
function respell(key, value) {
  if (["$schema", "$id", "id"].includes(key) && typeof value === "string") return undefined;
  if (!Array.isArray(value?.items)) return value;
  const { items, additionalItems, ...others } = value;
  return { ...others, prefixItems: items, items: additionalItems };
}

/** From the two texts, which is all that it takes, to the verdict.
 * @returns {Promise<Run>} */
async function jsoncompat() {
  const { check_compat, initSync } = await import("jsoncompat");
  const { memory } = initSync({ module: workerData.module });
  // The first call sets up its meta-schemas.
  check_compat('{"maximum":1}', '{"maximum":2}', "deserializer");
  return ({ a, b }) => {
    const [older, newer] = [a, b].map((schema) => JSON.stringify(schema, respell));
    const reply = timeAndAnswer(() => check_compat(older, newer, "deserializer"));
    return { ...reply, isWornOut: memory.buffer.byteLength > JSONCOMPAT_BYTES };
  };
}

/** @type {(schema: any, draft: string | undefined) => string} */
function ajvModule(schema, draft) {
  const named = /draft-0([467])|(2019-09|2020-12)/.exec(schema.$schema);
  /** @type {Record<string, string>} */
  const modules = { 4: "ajv-draft-04", 6: "ajv", 7: "ajv", "2019-09": "ajv/dist/2019.js" };
  return modules[named?.[1] ?? named?.[2] ?? draft ?? ""] ?? "ajv/dist/2020.js";
}

/** From the text of the mean document to the verdict. Compiling is not timed.
 * @returns {Promise<Run>} */
async function ajv() {
  return ({ a, schema = a, options }, documents) => {
    /** @type {typeof import("ajv").Ajv} */
    const Ajv = require(ajvModule(schema, options?.draft));
    const validate = new Ajv({
      strict: false,
      logger: false,
      validateSchema: false,
      validateFormats: false,
      schemas: options?.refs,
    }).compile(schema);
    const answer = documents.map((document) => validate(JSON.parse(document)));
    const work = () => {
      for (const document of documents) validate(JSON.parse(document));
    };
    warmUp(work, VALIDATOR_WARM_UP);
    return { ms: time(work) / documents.length, answer };
  };
}

/** From the two parsed documents to the list of differences.
 * @returns {Promise<Run>} */
async function apiSmartDiff() {
  const { apiDiff } = require("api-smart-diff");
  const [{ older, newer }] = generatedVersions([20]);
  const [before, after] = [older, newer].map((bytes) => JSON.parse(String(bytes)));
  warmUp(() => apiDiff(before, after), DIFF_WARM_UP);
  return ({ a, b }) => timeAndAnswer(() => apiDiff(a, b).length);
}

const peers = { "json-schema-faker": faker, jsoncompat, ajv, "api-smart-diff": apiSmartDiff };
const run = await peers[/** @type {PeerName} */ (workerData.name)]();

parentPort?.on("message", (/** @type {import("./peer.js").Request} */ { text, documents }) => {
  try {
    parentPort?.postMessage(run(JSON.parse(text), documents ?? []));
  } catch (error) {
    // A trap or a stack overflow leaves a WebAssembly instance unusable, so it ends the worker.
    if (workerData.name === "jsoncompat" && error instanceof Error) throw error;
    parentPort?.postMessage(null);
  }
});
parentPort?.postMessage("ready");
