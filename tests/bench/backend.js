// Our side of the benchmark: one backend at the server's default settings, which times the extension
// by its own clock. Each piece of work has an idle twin, the same loop with plain assignments, whose
// time is taken off.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

import { timerSql } from "./timing.js";

/**
 * @typedef {import("./cases.js").Case} Case
 * @typedef {{ id: string, step: string, code: string, message: string }} Failure
 */

const GENERATED_DOCUMENTS = 8;

const DECIDE = `
  IF b IS NULL THEN
    verdict := schema_is_empty(a, options);
    IF NOT (verdict OR verdict_only) THEN document := schema_witness(a, options); END IF;
  ELSE
    verdict := schema_includes(a, b, options);
    IF NOT (verdict OR verdict_only) THEN document := schema_counterexample(a, b, options); END IF;
  END IF;`;
// A call site remembers its last schemas. Taking turns with `false` makes each call find them in the
// cache, as the call of a new statement has to.
const REPEAT = `
  FOR turn IN 0..1 LOOP
    IF b IS NOT NULL THEN
      verdict := schema_includes(
        CASE turn WHEN 0 THEN 'false' ELSE a END, CASE turn WHEN 0 THEN 'false' ELSE b END, options);
    ELSIF verdict_only THEN
      verdict := schema_is_empty(CASE turn WHEN 0 THEN 'false' ELSE a END, options);
    ELSE
      document := schema_witness(CASE turn WHEN 0 THEN 'false' ELSE a END, options);
    END IF;
  END LOOP;`;
const RESET = "verdict := schema_cache_reset() IS NULL;";
const each = (/** @type {string} */ work) =>
  `FOREACH document IN ARRAY documents LOOP ${work} END LOOP;`;

const TIMERS = [
  timerSql("cold", DECIDE, RESET),
  timerSql("cold_idle", "IF b IS NULL THEN verdict := verdict_only; END IF;", RESET),
  timerSql("changes", "printed := (SELECT count(*) FROM schema_changes(a, b));", RESET),
  timerSql("cached", REPEAT),
  timerSql("print", "printed := a::text; IF b IS NOT NULL THEN printed := b::text; END IF;"),
  timerSql("idle", "IF b IS NULL THEN verdict := verdict_only; END IF;"),
  timerSql(
    "validate",
    each("verdict := schema_validates(bench.constant('a'), document, bench.constant('options'));"),
  ),
  timerSql("print_documents", each("printed := document::text;")),
  timerSql("documents_idle", each("verdict := verdict_only;")),
];

const SETUP = `
  DROP SCHEMA IF EXISTS bench CASCADE;
  CREATE SCHEMA bench;
  CREATE UNLOGGED TABLE bench.stored (a jsonb, b jsonb, options jsonb, verdict_only boolean);

  CREATE FUNCTION bench.parts(line jsonb, OUT a jsonb, OUT b jsonb, OUT options jsonb,
    OUT verdict_only boolean, OUT document jsonb) LANGUAGE plpgsql AS $$
  BEGIN
    a := coalesce(line->'a', line->'schema');
    b := line->'b';
    options := coalesce(nullif(line->'options', 'null'), '{}');
    verdict_only := line @> '{"verdictOnly": true}';
    document := coalesce(line->'document', line->'proof');
  END $$;

  -- Immutable in name only, so that the planner makes it a constant until DISCARD PLANS.
  CREATE FUNCTION bench.constant(part text) RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
  BEGIN RETURN current_setting('bench.' || part); END $$;

  ${TIMERS.join("")}

  CREATE FUNCTION bench.once(a jsonb, b jsonb, options jsonb, verdict_only boolean,
    OUT verdict boolean) LANGUAGE plpgsql AS $$
  DECLARE document jsonb;
  BEGIN ${DECIDE} END $$;

  CREATE FUNCTION bench.decide(line jsonb, OUT verdict boolean, OUT cold float8, OUT cached float8,
    OUT text float8) LANGUAGE plpgsql AS $$
  DECLARE
    c record := bench.parts(line);
  BEGIN
    SELECT * INTO cold, verdict FROM bench.cold(c.a, c.b, c.options, NULL, c.verdict_only);
    cached := (bench.cached(c.a, c.b, c.options, NULL, c.verdict_only)).ms;
    text := (bench.print(c.a, c.b, c.options, NULL, false)).ms;
  END $$;`;

// The least of several tries, so that a disturbance cannot flatter every case after it.
const IDLE = `
  SELECT min((bench.cold_idle(NULL, NULL, NULL, NULL, false)).ms) AS cold,
         min((bench.cached('true', NULL, '{}', NULL, true)).ms) / 2 AS cached,
         min((bench.idle(NULL, NULL, NULL, NULL, false)).ms) AS text
  FROM generate_series(1, 5)`;

/** The peak memory of a process, and what it has mapped of files and shared memory, in megabytes.
 * @param {string} status the text of /proc/PID/status */
function parseMemory(status) {
  const field = (/** @type {string} */ name) =>
    Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(status)?.[1]) / 1024;
  return { peak: field("VmHWM"), mapped: field("RssFile") + field("RssShmem") };
}

/** The server raised an error, or the backend is gone. */
export class QueryError extends Error {
  /** @param {pg.DatabaseError} cause */
  constructor(cause) {
    super(cause.message);
    this.code = cause.code ?? "crash";
  }
}

/** The result of the work, or undefined with its error among the failures.
 * @type {<T>(failures: Failure[], id: string, step: string, work: Promise<T>) =>
 *   Promise<T | undefined>} */
export const noting = (failures, id, step, work) =>
  work.catch((error) => {
    if (!(error instanceof QueryError)) throw error;
    failures.push({ id, step, code: error.code, message: error.message });
    return undefined;
  });

export class Backend {
  /** @type {pg.Client | undefined} */
  #client;
  #timeout;
  #host;
  /** @type {{ cold: number, cached: number, text: number } | undefined} */
  #idle;

  /**
   * @param {number} timeout of a statement, in milliseconds
   * @param {string} [host] the socket folder of another cluster than that of PGHOST
   */
  constructor(timeout, host) {
    this.#timeout = timeout;
    this.#host = host;
  }

  /** Runs the work with a fresh backend.
   * @template T
   * @param {number} timeout
   * @param {(backend: Backend) => Promise<T>} work
   * @param {string} [host] */
  static async with(timeout, work, host) {
    const backend = new Backend(timeout, host);
    try {
      return await work(backend);
    } finally {
      await backend.close();
    }
  }

  async close() {
    await this.#client?.end();
  }

  /** After a crash the server takes a moment to accept connections again. */
  async #connect() {
    for (let attempt = 1; ; ++attempt) {
      const client = new pg.Client({
        statement_timeout: this.#timeout,
        host: this.#host,
        options: "-c client_min_messages=error",
      });
      client.on("error", () => {
        if (this.#client === client) this.#client = undefined;
      });
      try {
        await client.connect();
        return client;
      } catch (error) {
        if (attempt === 50) throw error;
        await sleep(100);
      }
    }
  }

  /** @type {(sql: string, ...values: unknown[]) => Promise<any>} */
  async row(sql, ...values) {
    this.#client ??= await this.#connect();
    try {
      return (await this.#client.query(sql, values)).rows?.[0];
    } catch (error) {
      throw new QueryError(/** @type {pg.DatabaseError} */ (error));
    }
  }

  /** Creates the functions that all the backends use. */
  async setUp() {
    await this.row(SETUP);
    const versions = await this.row(`
      SELECT split_part(current_setting('server_version'), ' ', 1) AS server, extversion
      FROM pg_extension WHERE extname = 'jsonschema_witness'`);
    return `jsonschema_witness ${versions.extversion}, PostgreSQL ${versions.server}`;
  }

  /** Times the verdict and its document with the cache cold, a cached call, and `::text`.
   * @type {(item: Case) => Promise<{verdict: boolean, cold: number, cached: number, text: number}>} */
  async decide(item) {
    const idle = (this.#idle ??= await this.row(IDLE));
    const row = await this.row("SELECT * FROM bench.decide($1)", item.text);
    return {
      verdict: row.verdict,
      cold: row.cold - idle.cold,
      cached: row.cached - idle.cached,
      text: row.text - idle.text,
    };
  }

  /** Times schema_changes with the cache cold, and `::text`. `both` has the documents as a case.
   * @type {(older: Buffer, newer: Buffer) =>
   *   Promise<{rows: number, ms: number, text: number, both: string}>} */
  changes(older, newer) {
    return this.row(
      `SELECT (SELECT count(*)::int FROM schema_changes(a, b)) AS rows,
              (bench.changes(a, b, NULL, NULL, false)).ms,
              (bench.print(a, b, NULL, NULL, false)).ms AS text,
              jsonb_build_object('a', a, 'b', b)::text AS both
       FROM schema_parse($1::bytea) a, schema_parse($2::bytea) b`,
      older,
      newer,
    );
  }

  /** Whether the case's schema accepts the document.
   * @type {(item: Case, document: string) => Promise<boolean>} */
  async accepts(item, document) {
    const sql = "SELECT schema_validates(a, $2, options) AS valid FROM bench.parts($1)";
    return (await this.row(sql, item.text, document)).valid;
  }

  /** The case's own document, or else some that its schema accepts.
   * @type {(item: Case) => Promise<string[]>} */
  async documents(item) {
    const source = item.hasDocument
      ? "SELECT document::text"
      : `SELECT schema_witnesses(a, ${GENERATED_DOCUMENTS}, options => options)::text`;
    const sql = `SELECT ARRAY(${source} FROM bench.parts($1)) AS documents`;
    return (await this.row(sql, item.text)).documents;
  }

  /** Times schema_validates with a constant schema, and `::text`, for the mean document.
   * @type {(item: Case, documents: string[]) =>
   *   Promise<{valid: boolean[], validate: number, text: number}>} */
  async validate(item, documents) {
    await this.row("SELECT schema_cache_reset(); DISCARD PLANS");
    const { valid } = await this.row(
      `SELECT set_config('bench.a', a::text, false) IS NULL,
              set_config('bench.options', options::text, false) IS NULL,
              ARRAY(SELECT schema_validates(a, d, options) FROM unnest($2::jsonb[]) d) AS valid
       FROM bench.parts($1)`,
      item.text,
      documents,
    );
    const timed = (/** @type {string} */ timer) =>
      `(bench.${timer}(NULL, NULL, NULL, $1, false)).ms / cardinality($1::jsonb[])`;
    // The first run makes the constants.
    const first = await this.row(
      "SELECT * FROM bench.validate(NULL, NULL, NULL, $1, false)",
      documents,
    );
    assert.equal(first.verdict, valid.at(-1), `the constant is not the schema of ${item.id}`);
    const { validate, text, idle } = await this.row(
      `SELECT ${timed("validate")} AS validate, ${timed("print_documents")} AS text,
              ${timed("documents_idle")} AS idle`,
      documents,
    );
    return { valid, validate: validate - idle, text: text - idle };
  }

  async memory() {
    return parseMemory((await this.row("SELECT pg_read_file('/proc/self/status') AS s")).s);
  }

  /** The megabytes by which one cold call raises the peak of a fresh backend, less the code and
   * the shared buffers that it maps. This backend parses the text, so that does not count.
   * @param {Case} item */
  async memoryOfCall(item) {
    await this.row("TRUNCATE bench.stored");
    await this.row(
      "INSERT INTO bench.stored SELECT a, b, options, verdict_only FROM bench.parts($1)",
      item.text,
    );
    return Backend.with(this.#timeout, async (fresh) => {
      const call = (/** @type {string} */ schemas) =>
        fresh.row(`SELECT bench.once(${schemas}, options, verdict_only) FROM bench.stored`);
      await call("'true', NULL");
      const before = await fresh.memory();
      await call("a, b");
      const after = await fresh.memory();
      return after.peak - after.mapped - (before.peak - before.mapped);
    });
  }
}
