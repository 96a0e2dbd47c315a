// A survey: inclusion between all pairs of some schemas, in one query that starts with a cold cache.
// The same join then prints one schema of each pair. Both run in one process.
import { QueryError } from "./backend.js";
import { median } from "./timing.js";

/**
 * @typedef {import("./backend.js").Backend} Backend
 *
 * @typedef {object} Survey times in milliseconds for a pair
 * @property {number} schemas
 * @property {number} included pairs
 * @property {number} ms
 * @property {number} text
 * @property {number} peak of the backend, in megabytes
 */

const ROUNDS = 3;
const PAIRS = "FROM bench.survey x, bench.survey y";
const INCLUDES = "schema_includes(x.schema, y.schema, x.options)";

const FIND_REFUSED = `
  CREATE FUNCTION pg_temp.refused() RETURNS SETOF bigint LANGUAGE plpgsql AS $$
  DECLARE pair record; dropped bigint[] := '{}';
  BEGIN
    FOR pair IN SELECT x.id AS x, y.id AS y ${PAIRS} ORDER BY x.id <> y.id, 1, 2 LOOP
      CONTINUE WHEN ARRAY[pair.x, pair.y] && dropped;
      BEGIN
        PERFORM ${INCLUDES} ${PAIRS} WHERE x.id = pair.x AND y.id = pair.y;
      EXCEPTION WHEN data_exception OR feature_not_supported OR program_limit_exceeded THEN
        dropped := dropped || pair.y;
        RETURN NEXT pair.y;
      END;
    END LOOP;
  END $$`;

/** @type {(backend: Backend, texts: string[]) => Promise<void>} */
async function load(backend, texts) {
  await backend.row(`SET max_parallel_workers_per_gather = 0; DROP TABLE IF EXISTS bench.survey;
                     CREATE TABLE bench.survey (id bigint PRIMARY KEY, schema jsonb, options jsonb)`);
  await backend.row(
    `INSERT INTO bench.survey
     SELECT id, a, options FROM unnest($1::jsonb[]) WITH ORDINALITY t (line, id), bench.parts(line)`,
    texts,
  );
  await backend.row("ANALYZE bench.survey");
}

/** Leaves out the schemas that would end the query with an error: one of each pair that is refused.
 * @type {(backend: Backend, texts: string[]) => Promise<string[]>} */
export async function answerable(backend, texts) {
  const storable = [];
  for (const text of texts) {
    try {
      await backend.row("SELECT $1::jsonb IS NULL", text);
      storable.push(text);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
    }
  }
  await load(backend, storable);
  await backend.row(FIND_REFUSED);
  const { ids } = await backend.row("SELECT ARRAY(SELECT pg_temp.refused()::int) AS ids");
  return storable.filter((_, i) => !ids.includes(i + 1));
}

/** @type {(backend: Backend, texts: string[]) => Promise<Survey>} */
export async function survey(backend, texts) {
  await load(backend, texts);
  /** @param {string} condition */
  const timed = async (condition) => {
    const samples = [];
    let count = 0;
    for (let round = 0; round < ROUNDS; ++round) {
      await backend.row("SELECT schema_cache_reset()");
      const started = performance.now();
      ({ count } = await backend.row(`SELECT count(*) FILTER (WHERE ${condition})::int ${PAIRS}`));
      samples.push(performance.now() - started);
    }
    return { count, ms: median(samples) / texts.length ** 2 };
  };
  const idle = await timed("x.schema IS NULL OR y.schema IS NULL");
  const { count, ms } = await timed(INCLUDES);
  const text = await timed("x.schema IS NULL OR y.schema::text IS NULL");
  const { peak } = await backend.memory();
  return {
    schemas: texts.length,
    included: count,
    ms: ms - idle.ms,
    text: text.ms - idle.ms,
    peak,
  };
}
