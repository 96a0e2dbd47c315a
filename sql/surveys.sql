-- schema_analyze and schema_compare give every row a status, whatever it holds.
\pset null NULL
\set doubled '{"type": "string", "pattern": "^(a+)\\\\1$"}'

CREATE TEMP TABLE schemas (name text, s jsonb);
INSERT INTO schemas VALUES
  ('fine', '{"const": [1]}'),
  ('null', '{"type": "null"}'),
  ('clash', '{"type": "integer", "title": "x", "minimum": 5, "allOf": [{"maximum": 9}, {"maximum": 4}]}'),
  ('broken', '{"properties": {"a": {"type": "int"}}}'),
  ('undecidable', :'doubled'::jsonb || '{"not": {"pattern": "^(aa)+$"}}'),
  ('huge witness', '{"type": "array", "minItems": 1e9}'),
  ('huge schema', jsonb_build_object('title', repeat('x', 20000000))),
  ('missing', NULL);
SET jsonschema_witness.max_memory = '16MB';
SELECT name, a.* FROM schemas, schema_analyze(s) a;
RESET jsonschema_witness.max_memory;
SELECT * FROM schema_analyze('{}', '{"draft": "3"}');

SELECT c.* FROM (VALUES ('{"enum": [1, 2]}'::jsonb, '{"enum": [2, 1.0]}'::jsonb),
                        ('{"enum": [1]}', '{"enum": [1, 2]}'),
                        ('{"enum": [1, null]}', '{"enum": [1]}'),
                        ('{"enum": [1, 2]}', '{"enum": [2, 3]}'),
                        ('{"type": "array"}', '{"type": "array", "maxItems": 1e9}'),
                        ('{}', '{"minimum": "0"}'),
                        ('{"type": "string", "pattern": "^(aa)+$"}', :'doubled')) pairs(old, new),
                schema_compare(old, new) c;

-- The shortest string has the product of the primes below 50 as its length.
SELECT jsonb_build_object('type', 'string', 'allOf', jsonb_agg(
         jsonb_build_object('pattern', '^(' || repeat('[ab]', n - 1) || 'a)+$'))) AS hard
  FROM unnest('{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47}'::int[]) n \gset
SELECT * FROM schema_analyze(:'hard', timeout => '10ms');
SELECT * FROM schema_compare(:'hard', 'false', timeout => '10ms');

-- The server's own timeout is still an error. A timeout of zero sets no limit.
SET statement_timeout = '20ms';
SELECT * FROM schema_analyze(:'hard', timeout => '0');
RESET statement_timeout;
