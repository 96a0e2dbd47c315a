-- The options on what a schema produces, rows that come one at a time, and simplifying.
\pset null NULL
\set old '{"type": "object", "properties": {"id": {"type": "integer"}}}'
\set new '{"type": "object", "properties": {"id": {"type": "integer"}, "note": {"type": "string"}}}'
SELECT members, schema_includes(:'old', :'new', o), schema_counterexample(:'old', :'new', o),
       schema_equivalent(:'old', :'new', o), (schema_compare(:'old', :'new', o)).status,
       ARRAY(SELECT change FROM schema_diff(:'old', :'new', o)) AS diff
  FROM unnest('{any, declared}'::text[]) members, jsonb_build_object('members', members) o;

\set two '{"type": "object", "minProperties": 2, "properties": {"a": {"const": 1}}}'
SELECT schema_is_empty(:'two', o), schema_witness(:'two', o), (schema_analyze(:'two', o)).status,
       (SELECT count(*) FROM schema_witnesses(:'two', 3, 0, o)), schema_validates(:'two', '{"a": 1, "b": 2}', o)
  FROM CAST('{"members": "declared"}' AS jsonb) o;
SELECT message FROM schema_analyze(:'two', '{"members": "declared"}');

\set stored '{"type": "object", "required": ["id"], "properties": {"id": {"const": 1, "readOnly": true}}}'
SELECT direction, schema_witness(:'stored', jsonb_build_object('direction', direction))
  FROM unnest('{request, response}'::text[]) direction;

-- Rows that nobody asks for are not made, and a second scan starts afresh.
SELECT count(*) FROM (SELECT schema_witnesses('{"type": "integer"}', 1000000000000) LIMIT 3) w;
SELECT n, ARRAY(SELECT schema_witnesses(jsonb_build_object('enum', ARRAY[n, -n]), 5) LIMIT 1)
            <@ ARRAY[to_jsonb(n), to_jsonb(-n)] AS is_its_own
  FROM generate_series(1, 3) n;
SELECT n, schema_witnesses(jsonb_build_object('const', n), n) FROM generate_series(0, 2) n;
-- They outlast the cache.
SELECT count(DISTINCT w) FROM (
  SELECT schema_witnesses('{"type": "string", "pattern": "^a+$"}', 20) AS w, schema_cache_reset()) t;

SELECT schema_simplify('{"allOf": [{"type": "integer", "minimum": 1}, {"minimum": 3}]}') - '$schema' AS simplified;
