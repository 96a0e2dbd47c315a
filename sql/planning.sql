-- What the functions' costs do to plans, at the server's default settings.
CREATE TABLE schemas (s jsonb);
INSERT INTO schemas VALUES ('{"type": "integer"}'), ('{"type": "number"}');

-- Cheaper conditions are tested first.
EXPLAIN (COSTS OFF) SELECT * FROM schemas WHERE schema_is_empty(s) AND lower(s ->> 'title') ~ 'order';

CREATE FUNCTION pg_temp.is_compiled(query text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  plan jsonb;
BEGIN
  EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO plan;
  RETURN (plan #> '{0, Plan, Total Cost}')::float8 > current_setting('jit_above_cost')::float8;
END $$;

-- A new table passes for one of over a thousand rows. Trivial queries on it are not compiled.
SELECT query, pg_temp.is_compiled(query) FROM unnest(ARRAY[
  'SELECT schema_includes(a.s, b.s) FROM schemas a, schemas b',
  'SELECT * FROM schemas a JOIN schemas b ON schema_overlaps(a.s, b.s) AND a.s <> b.s',
  'SELECT schema_validates(a.s, b.s), schema_compare(a.s, b.s) FROM schemas a, schemas b',
  'SELECT schema_witness(s), schema_simplify(s) FROM schemas, schema_lint(s)']) query;

-- With statistics the true cost counts, and a thousand rows are worth workers.
INSERT INTO schemas SELECT jsonb_build_object('maximum', n) FROM generate_series(1, 1000) n;
ALTER TABLE schemas SET (parallel_workers = 2);
ANALYZE schemas;
EXPLAIN (COSTS OFF) SELECT schema_witness(s) FROM schemas;
SELECT pg_temp.is_compiled('SELECT schema_witness(s) FROM schemas');
DROP TABLE schemas;
