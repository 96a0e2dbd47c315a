// Measures one input. The peers run in turn with the server, never at the same time, and a peer's
// time counts only where its answer agrees with ours.
import { isDeepStrictEqual } from "node:util";

import { Backend, noting } from "./backend.js";
import { cadicalTime, toDimacs } from "./cadical.js";
import { familyAndSize, sample } from "./cases.js";
import { Peer } from "./peer.js";

/**
 * @typedef {import("./cases.js").Case} Case
 *
 * @typedef {object} Settings
 * @property {number} sample the cases of an input that are validated, and that jsoncompat gets
 * @property {number} timeout of our statements, in milliseconds
 * @property {number} peerTimeout
 * @property {string} [baselineHost] the socket folder of the baseline's cluster
 *
 * @typedef {object} Decision times in milliseconds, memory in megabytes
 * @property {string} id
 * @property {Case["kind"]} kind
 * @property {boolean} verdict
 * @property {number} cold
 * @property {number} cached
 * @property {number} text
 * @property {number} peak of the backend, up to this case
 * @property {number | null} [peer] null if the peer was asked and gave no right answer
 * @property {number | null} [baseline] its cold time, or null if it gave no answer
 * @property {number | null} [cadical] for a propositional formula
 * @property {number} [memory] of the call, for a case of a family
 *
 * @typedef {object} Validation
 * @property {string} id
 * @property {number} bytes of the mean document
 * @property {number} validate
 * @property {number} text
 * @property {number | null} peer
 * @property {number} [baseline]
 *
 * @typedef {import("./backend.js").Failure} Failure
 * @typedef {{ family: string, factor: number, small: Decision, large: Decision }} Growth
 *
 * @typedef {object} Results
 * @property {string} name
 * @property {Decision[]} decisions
 * @property {Validation[]} validations
 * @property {Growth[]} growths
 * @property {Failure[]} failures
 */

/** The faker is so much quicker than the other peers that it gets more cases. */
const FAKER_SAMPLES = 10;
const BASELINE_ROUNDS = 3;
/** Beside the baseline, a ratio above this counts as slower. */
export const SLOWER = 1.1;

/** Pairs each size of a family with the next, if that is at least twice as large.
 * @type {(decisions: Decision[]) => Growth[]} */
function growthsOf(decisions) {
  const members = decisions
    .flatMap((decision) => {
      const parts = familyAndSize(decision.id);
      return parts?.size ? [{ ...parts, decision }] : [];
    })
    .sort((x, y) => x.family.localeCompare(y.family) || x.size - y.size);
  return members.slice(1).flatMap(({ family, size, decision }, i) => {
    const factor = size / members[i].size;
    if (family !== members[i].family || factor < 2) return [];
    return [{ family, factor, small: members[i].decision, large: decision }];
  });
}

export class Bench {
  #settings;
  #peers;
  /** Checks the faker's documents, which can be huge, away from the backend being measured. */
  #checker;
  #baseline;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.#checker = new Backend(settings.timeout);
    // Twice a peer's time, since it is asked for a repeated call and `::text` too.
    this.#baseline = settings.baselineHost
      ? new Backend(2 * settings.peerTimeout, settings.baselineHost)
      : undefined;
    this.#peers = {
      witness: new Peer("json-schema-faker", settings.peerTimeout),
      inclusion: new Peer("jsoncompat", settings.peerTimeout),
      validation: new Peer("ajv", settings.peerTimeout),
    };
  }

  async stop() {
    await this.#checker.close();
    await this.#baseline?.close();
    for (const peer of Object.values(this.#peers)) await peer.stop();
  }

  /** @type {(input: import("./cases.js").Input) => Promise<Results>} */
  async measure({ name, cases }) {
    const { sample: count, timeout } = this.#settings;
    /** @type {Failure[]} */
    const failures = [];
    /** @type {Map<Case, Decision>} */
    const decided = new Map();
    /** @type {Validation[]} */
    const validations = [];

    /** Each step has a backend of its own, so that the peak memory is that of deciding.
     * @type {(step: string, items: Case[],
     *   work: (backend: Backend, item: Case) => Promise<unknown>) => Promise<void>} */
    const run = (step, items, work) =>
      Backend.with(timeout, async (backend) => {
        for (const item of items) {
          await noting(failures, item.id, step, work(backend, item));
        }
      });
    const ofKind = (/** @type {Case["kind"]} */ kind) => cases.filter((item) => item.kind === kind);
    const asked = new Set([
      ...sample(ofKind("witness"), count * FAKER_SAMPLES),
      ...sample(ofKind("inclusion"), count),
    ]);

    await run("deciding", [...ofKind("witness"), ...ofKind("inclusion")], async (backend, item) => {
      const times = await backend.decide(item);
      const { peak } = await backend.memory();
      /** @type {Decision} */
      const decision = { id: item.id, kind: item.kind, ...times, peak };
      if (asked.has(item)) decision.peer = await this.#peerTime(item, decision.verdict);
      await this.#addBaseline(backend, item, decision, failures);
      const formula = item.kind === "witness" && toDimacs(JSON.parse(item.text).schema);
      if (formula) decision.cadical = cadicalTime(formula, decision.verdict, timeout);
      decided.set(item, decision);
    });

    const documented = cases.filter((item) => item.hasDocument);
    const satisfiable = ofKind("witness").filter((item) => decided.get(item)?.verdict === false);
    const validated = sample(documented.length ? documented : satisfiable, count);
    await run("validating", validated, async (backend, item) => {
      validations.push(await this.#validate(backend, item));
    });

    const decisions = [...decided.values()];
    const growths = growthsOf(decisions);
    const growing = new Set(growths.flatMap(({ small, large }) => [small, large]));
    await run("measuring memory", [...decided.keys()], async (backend, item) => {
      const decision = decided.get(item);
      if (decision && growing.has(decision)) decision.memory = await backend.memoryOfCall(item);
    });
    return { name, decisions, validations, growths, failures };
  }

  /** A disturbance only adds time, so while we look slower both are timed again and keep their least.
   * @type {(backend: Backend, item: Case, decision: Decision, failures: Failure[]) => Promise<void>} */
  async #addBaseline(backend, item, decision, failures) {
    for (let round = 0; this.#baseline && round < BASELINE_ROUNDS; ++round) {
      const theirs = await noting([], item.id, "", this.#baseline.decide(item));
      if (theirs && theirs.verdict !== decision.verdict) {
        const message = "the baseline gives the other verdict";
        failures.push({ id: item.id, step: "comparing", code: "-", message });
      }
      decision.baseline ??= null;
      if (theirs?.verdict !== decision.verdict) return;
      decision.baseline = Math.min(theirs.cold, decision.baseline ?? Infinity);
      if (round > 0) decision.cold = Math.min(decision.cold, (await backend.decide(item)).cold);
      if (decision.cold <= SLOWER * decision.baseline) return;
    }
  }

  /** @type {(item: Case, verdict: boolean) => Promise<number | null>} */
  async #peerTime(item, verdict) {
    const reply = await this.#peers[item.kind].ask({ text: item.text });
    if (!reply) return null;
    const isRight =
      item.kind === "inclusion"
        ? reply.answer === verdict
        : await this.#checker.accepts(item, reply.answer).catch(() => false);
    return isRight ? reply.ms : null;
  }

  /** @type {(backend: Backend, item: Case) => Promise<Validation>} */
  async #validate(backend, item) {
    const documents = await backend.documents(item);
    const { valid, validate, text } = await backend.validate(item, documents);
    const reply = await this.#peers.validation.ask({ text: item.text, documents });
    const peer = reply && isDeepStrictEqual(reply.answer, valid) ? reply.ms : null;
    const bytes = Buffer.byteLength(documents.join("")) / documents.length;
    const theirs =
      this.#baseline && (await noting([], item.id, "", this.#baseline.validate(item, documents)));
    return { id: item.id, bytes, validate, text, peer, baseline: theirs?.validate };
  }
}
