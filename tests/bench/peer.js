// Runs a peer in a worker thread, which stays warm from case to case and is replaced when it hangs,
// breaks or wears out.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";

/**
 * @typedef {"json-schema-faker" | "jsoncompat" | "ajv" | "api-smart-diff"} PeerName
 * @typedef {{ text: string, documents?: string[] }} Request
 * @typedef {{ ms: number, answer: any, isWornOut?: boolean }} Answer
 */

/** Compiled here, so that its optimized code outlives the workers. */
const JSONCOMPAT = new WebAssembly.Module(
  readFileSync(createRequire(import.meta.url).resolve("jsoncompat/jsoncompat_wasm_bg.wasm")),
);

export class Peer {
  /** @type {Worker | undefined} */
  #worker;
  #name;
  #timeout;

  /**
   * @param {PeerName} name
   * @param {number} timeout for a case, in milliseconds
   */
  constructor(name, timeout) {
    this.#name = name;
    this.#timeout = timeout;
  }

  async #start() {
    const worker = new Worker(new URL("peer-worker.js", import.meta.url), {
      workerData: { name: this.#name, module: JSONCOMPAT },
      resourceLimits: { maxOldGenerationSizeMb: 2048 },
    });
    await once(worker, "message");
    return worker;
  }

  /** Null if the peer refuses, breaks or runs out of time.
   * @type {(request: Request) => Promise<Answer | null>} */
  async ask(request) {
    this.#worker ??= await this.#start();
    this.#worker.postMessage(request);
    try {
      const signal = AbortSignal.timeout(this.#timeout);
      const [reply] = await once(this.#worker, "message", { signal });
      if (reply?.isWornOut) await this.stop();
      return reply;
    } catch {
      await this.stop();
      return null;
    }
  }

  async stop() {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}
