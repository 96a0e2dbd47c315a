// The measurements that are not about single cases: a survey, validation beside Blaze, and the
// changes between whole documents.
import { isDeepStrictEqual } from "node:util";

import { Backend, noting } from "./backend.js";
import { askBlaze } from "./blaze.js";
import { Peer } from "./peer.js";
import { answerable, survey } from "./survey.js";

/**
 * @typedef {import("./measure.js").Settings} Settings
 * @typedef {import("./survey.js").Survey} Survey
 * @typedef {{ id: string, documents: number, ms: number, baseline?: number, blaze?: number }} Suite
 * @typedef {{ id: string, bytes: number, rows: number, ms: number, text: number, peer?: number }} Changes
 */

/** A survey is one long statement, so it gets the time of this many cases. */
const SURVEY_TIMEOUTS = 10;

export class Workloads {
  /** @type {{ id: string, ours: Survey, baseline?: Survey }[]} */
  surveys = [];
  /** @type {Suite[]} */
  suites = [];
  /** @type {Changes[]} */
  changes = [];
  /** @type {import("./backend.js").Failure[]} */
  failures = [];
  #settings;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
  }

  /** @param {import("./cases.js").Input} input */
  async measureSurvey({ name: id, cases }) {
    const { timeout, baselineHost } = this.#settings;
    /** @type {<T>(step: string, work: (backend: Backend) => Promise<T>, host?: string) =>
     *   Promise<T | undefined>} */
    const run = (step, work, host) =>
      noting(this.failures, id, step, Backend.with(SURVEY_TIMEOUTS * timeout, work, host));
    const all = cases.map(({ text }) => text);
    const texts = (await run("choosing schemas", (backend) => answerable(backend, all))) ?? [];
    if (texts.length === 0) return;
    const work = (/** @type {Backend} */ backend) => survey(backend, texts);
    const ours = await run("surveying", work);
    const baseline = baselineHost
      ? await run("surveying (baseline)", work, baselineHost)
      : undefined;
    if (ours) this.surveys.push({ id, ours, baseline });
  }

  /** @param {import("./blaze.js").Suite} suite */
  async measureSuite(suite) {
    const { timeout, baselineHost } = this.#settings;
    const { item, documents } = suite;
    const work = (/** @type {Backend} */ backend) => backend.validate(item, documents);
    const run = (/** @type {string} */ step, host = "") =>
      noting(this.failures, item.id, step, Backend.with(timeout, work, host));
    const ours = await run("validating");
    if (!ours) return;
    const baseline = baselineHost ? await run("validating (baseline)", baselineHost) : undefined;
    const reply = askBlaze(suite, timeout);
    this.suites.push({
      id: item.id,
      documents: documents.length,
      ms: ours.validate,
      baseline: baseline?.validate,
      blaze: reply && isDeepStrictEqual(reply.answer, ours.valid) ? reply.ms : undefined,
    });
  }

  /** @param {Iterable<import("./versions.js").Versions>} pairs */
  async measureChanges(pairs) {
    const { timeout } = this.#settings;
    const peer = new Peer("api-smart-diff", timeout);
    try {
      for (const { id, older, newer } of pairs) {
        const work = Backend.with(timeout, (backend) => backend.changes(older, newer));
        const ours = await noting(this.failures, id, "comparing", work);
        if (!ours) continue;
        const { both, ...figures } = ours;
        const reply = await peer.ask({ text: both });
        this.changes.push({ id, bytes: older.length + newer.length, ...figures, peer: reply?.ms });
      }
    } finally {
      await peer.stop();
    }
  }
}
