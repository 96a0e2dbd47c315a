-- Each kind of error, with its SQLSTATE, DETAIL and HINT. The one kind left out, XX000, takes a bug.

-- 22023: a keyword with no meaning.
SELECT schema_witness('{"properties": {"a/b": {"minLength": "3"}}}');
\echo :SQLSTATE
SELECT schema_includes('{}', '{"type": "int"}');
SELECT schema_counterexample('{"items": {"pattern": "(a"}}', '{}');
SELECT schema_equivalent('{}', '{"$schema": "http://json-schema.org/draft-03/schema#"}');

-- 22023: references.
SELECT schema_is_empty('{"$ref": "#/$defs/missing"}');
\echo :SQLSTATE
SELECT schema_is_empty('{"$ref": "https://example.com/other"}');
SELECT schema_is_empty('{"$ref": "urn:other"}', '{"refs": {"urn:other": {"required": 1}}}');
SELECT schema_validates('{"anyOf": [{"$ref": "#"}]}', '1');

-- 22023: not a schema.
SELECT schema_witness('[]');
\echo :SQLSTATE
SELECT schema_witness(to_jsonb('{"type": "null"}'::text));

-- 22023: the other arguments.
SELECT schema_witness('{}', '{"drafts": "7"}');
\echo :SQLSTATE
SELECT schema_witness('{}', '{"draft": 7}');
SELECT schema_witness('{}', '{"formats": "yes"}');
SELECT schema_witness('{}', '[]');
SELECT schema_witnesses('{}', -1);
SELECT schema_analyze('{}', timeout => '-1s');
\echo :SQLSTATE

-- Harmless slips, and faults that nothing reaches, are accepted.
SELECT schema_witness('{"enum": [1, 1], "required": [], "title": 5, "$defs": {"x": {"type": 0}}}');

-- Text from a schema stays plain text.
SELECT schema_witness('{"properties": {"%s %n \"\\ \u001b[2J\n": {"type": "100%s\u0007"}}}');

-- 0A000: the verdict depends on a back-reference. The detail names the argument that has it.
\set doubled '{"type": "string", "pattern": "^(a+)\\\\1$"}'
\set even '{"type": "string", "pattern": "^(aa)+$"}'
SELECT schema_includes(:'doubled', :'even');
\echo :SQLSTATE
SELECT schema_equivalent(:'even', :'doubled');

-- 54000: size and memory.
SELECT schema_witness('{"type": "array", "minItems": 1e9}');
\echo :SQLSTATE
SELECT schema_witness('{"type": "string", "pattern": "\\x00"}');
SET jsonschema_witness.max_memory = '64kB';
SELECT schema_witness('{"type": "string", "minLength": 1000000}');
\echo :SQLSTATE
RESET jsonschema_witness.max_memory;

-- 54001: depth.
CREATE TEMP TABLE deep AS
  SELECT jsonb_build_object('$ref', '#/$defs/0', '$defs', jsonb_object_agg(n,
           jsonb_build_object('not', jsonb_build_object('$ref', '#/$defs/' || n + 1)))
           || '{"50001": true}') AS s
    FROM generate_series(0, 50000) n;
SET max_stack_depth = '100kB';
SELECT schema_validates(s, '1') FROM deep;
\echo :SQLSTATE
RESET max_stack_depth;
SELECT schema_validates(s, '1') FROM deep;
