-- What a user of release 0.1.0 may have stored. dump-0.1.0.sql is what pg_dump wrote of it on a
-- server with that release, so a change here needs a new dump from there.
CREATE SCHEMA tools;
CREATE EXTENSION jsonschema_witness SCHEMA tools VERSION '0.1.0';
SET search_path = public, tools;

CREATE DOMAIN usable_schema AS jsonb CHECK (NOT schema_is_empty(VALUE));
CREATE TABLE versions (
  id int PRIMARY KEY,
  old usable_schema,
  new usable_schema,
  is_same boolean GENERATED ALWAYS AS (schema_equivalent(old, new)) STORED,
  example jsonb,
  negation jsonb,
  closed jsonb,
  CONSTRAINT compatible CHECK (schema_includes(old, new, '{"draft": "7"}')),
  CHECK (schema_validates(old, example) AND NOT schema_overlaps(old, negation)),
  CHECK (schema_includes(closed, old)));
CREATE INDEX by_nullability ON versions (schema_validates(new, 'null'));

-- Later releases warn of all but the first two, and must still take them.
INSERT INTO versions (id, old, new, example, negation, closed)
  SELECT id, old, new, schema_witness(old), schema_negate(old), schema_close(old) FROM (VALUES
    (1, '{"type": "integer", "minimum": 1}'::jsonb, '{"type": ["number", "null"]}'::jsonb),
    (2, '{"type": "object", "required": ["a"], "properties": {"a": {"enum": ["x"]}}}',
        '{"type": "object", "required": ["a"]}'),
    (3, '{"type": "string", "nullable": true}', '{"type": "string"}'),
    (4, '{"type": "string", "pattern": "^[[:alpha:]]\\z"}', '{"type": "string"}'),
    (5, '{"$defs": {"a": {"type": "string"}}}', '{"$defs": {"a": {"type": "integer"}}}')
  ) pairs(id, old, new);

CREATE TABLE orders (
  body jsonb CONSTRAINT well_formed CHECK (schema_validates(
    '{"required": ["quantity"], "properties": {"quantity": {"bsonType": "int"}}}', body)));
INSERT INTO orders VALUES ('{"quantity": 1}'), ('{"quantity": "many"}');

-- Between them these use every other function, and name its columns and arguments.
CREATE VIEW verdicts AS
  SELECT id, a.status AS own, c.status AS change, c.lost,
         schema_counterexample(subschema => old, superschema => new) AS counterexample,
         schema_algebra(old) <> '' AS has_algebra, schema_equivalent(old, schema_bundle(old)) AS bundled
    FROM versions, schema_analyze(old, timeout => '1h') a, schema_compare(old, new) c;
CREATE VIEW details AS
  SELECT (SELECT count(*) FROM schema_diff(old, new) WHERE change = 'narrowed') AS narrowings,
         (SELECT count(*) FROM schema_lint(old) WHERE kind = 'unsatisfiable') AS findings,
         (SELECT string_agg(schema_path, ' ') FROM schema_errors(old, '0')) AS errors,
         (SELECT count(*) FROM schema_witnesses(old, 3, seed => 1)) AS witnesses
    FROM versions WHERE id = 1;
CREATE VIEW cache AS SELECT entries, bytes, hits, misses, evictions FROM schema_cache_stats();
CREATE FUNCTION forget() RETURNS void RETURN schema_cache_reset();
