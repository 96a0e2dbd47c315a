// How everything is timed, in the server and in the peers alike. The work is repeated until a round
// is long enough for the clock, and the figure is the median of a few such rounds. All times are in
// milliseconds.

export const ROUNDS = 3;
export const SHORTEST_ROUND = 0.2;
/** After a round this long there are no more. */
export const LONGEST_ROUND = 100;

/** The nearest-rank quantile, or NaN of no values.
 * @type {(values: number[], share: number) => number} */
export function quantile(values, share) {
  return [...values].sort((x, y) => x - y)[Math.ceil(values.length * share) - 1] ?? NaN;
}

/** @param {number[]} values */
export const median = (values) => quantile(values, 0.5);

/** @param {() => unknown} work */
export function time(work) {
  const samples = [];
  for (let repeats = 1; samples.length < ROUNDS;) {
    const started = performance.now();
    for (let i = 0; i < repeats; ++i) work();
    const spent = performance.now() - started;
    if (spent < SHORTEST_ROUND) repeats *= 3;
    else samples.push(spent / repeats);
    if (spent > LONGEST_ROUND) break;
  }
  return median(samples);
}

/** Gives the just-in-time compiler the chance to optimize the work.
 * @type {(work: () => unknown, duration: number) => void} */
export function warmUp(work, duration) {
  for (const end = performance.now() + duration; performance.now() < end;) work();
}

/**
 * The same as `time`, as the PL/pgSQL function bench.NAME(a, b, options, documents, verdict_only).
 * It returns `ms`, and the `verdict` if the work sets one. The arguments are parsed and in memory.
 * @param {string} name
 * @param {string} work statements, which may assign to `verdict`, `document` and `printed`
 * @param {string} [untimed] statements that run before each repetition, with the clock stopped
 */
export function timerSql(name, work, untimed) {
  const pause = `paused := clock_timestamp(); ${untimed}
                 started := started + (clock_timestamp() - paused);`;
  return `
    CREATE FUNCTION bench.${name}(a jsonb, b jsonb, options jsonb, documents jsonb[],
      verdict_only boolean, OUT ms float8, OUT verdict boolean) LANGUAGE plpgsql AS $$
    DECLARE
      document jsonb; printed text; started timestamptz; paused timestamptz; spent float8;
      repeats int := 1; samples float8[] := '{}';
    BEGIN
      WHILE cardinality(samples) < ${ROUNDS} LOOP
        started := clock_timestamp();
        FOR i IN 1..repeats LOOP ${untimed ? pause : ""} ${work} END LOOP;
        spent := 1000 * date_part('epoch', clock_timestamp() - started);
        IF spent < ${SHORTEST_ROUND} THEN repeats := repeats * 3;
        ELSE samples := samples || spent / repeats; END IF;
        EXIT WHEN spent > ${LONGEST_ROUND};
      END LOOP;
      SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY s) INTO ms FROM unnest(samples) s;
    END $$;`;
}
