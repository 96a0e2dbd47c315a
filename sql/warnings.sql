-- Answers that are right, and maybe not what was meant.
\set nullable '{"type": "string", "nullable": true}'
SELECT schema_includes('{"type": "string"}', :'nullable');
\set VERBOSITY sqlstate
-- The cache keeps the warning with the answer.
SELECT schema_includes('{"type": "string"}', :'nullable');
SELECT schema_includes('{"type": "string"}', :'nullable', '{"strict": true}');
SELECT schema_includes('{"type": "string"}', :'nullable', '{"strict": false}');
SELECT schema_validates(:'nullable', 'null', '{"draft": "openapi-3.0", "strict": true}');
\set VERBOSITY terse

-- One of each kind for a query, whatever its rows and calls.
CREATE TEMP TABLE schemas AS
  SELECT jsonb_build_object('type', 'string', 'nullable', true, 'pattern', n || '\z') AS s
    FROM generate_series(1, 3) n;
SELECT count(schema_witness(s)), count(schema_negate(s)), schema_is_empty(:'nullable') FROM schemas;
BEGIN;
DECLARE one_by_one CURSOR FOR SELECT schema_is_empty(s) FROM schemas;
FETCH one_by_one;
FETCH one_by_one;
COMMIT;
CREATE TEMP VIEW checked AS SELECT count(*) FROM schemas WHERE schema_validates(:'nullable', s);
TABLE checked;
TABLE checked;

-- A constant schema that guards a table warns once. One that is inserted warns each time.
CREATE DOMAIN pg_temp.counted AS jsonb CHECK (schema_validates('{"bsonType": "int"}', VALUE));
CREATE TEMP TABLE guarded (
  d jsonb CHECK (schema_assert_valid(:'nullable', d)),
  c pg_temp.counted,
  s jsonb CHECK (NOT schema_is_empty(s)));
INSERT INTO guarded (d) VALUES ('"a"');
INSERT INTO guarded (d) VALUES ('"b"');
INSERT INTO guarded (c) VALUES ('1');
INSERT INTO guarded (c) VALUES ('2');
INSERT INTO guarded (s) VALUES (:'nullable');
INSERT INTO guarded (s) VALUES (:'nullable');
CREATE FUNCTION pg_temp.guard() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM schema_assert_valid('{"pattern": "\\Aa|b"}', NEW.d);
  RETURN NEW;
END $$;
CREATE TRIGGER guard BEFORE INSERT ON guarded FOR EACH ROW EXECUTE FUNCTION pg_temp.guard();
INSERT INTO guarded (d) VALUES ('"b"');
INSERT INTO guarded (d) VALUES ('"b"');

-- It comes before the error that it may explain.
SELECT schema_assert_valid(:'nullable', 'null');

-- Surveys have it in their message, and lint in a row.
\x on
SELECT status, message FROM schema_compare('{"type": "string"}', :'nullable');
SELECT status, message FROM schema_analyze(:'nullable', '{"strict": true}');
SELECT status, message FROM schema_analyze(:'nullable', '{"strict": false}');
SELECT schema_path FROM schema_lint(:'nullable', '{"strict": true}');
\x off

-- A root that asserts nothing is no fault in a whole document.
\set definitions '{"$defs": {"id": {"type": "integer"}}}'
SELECT schema_is_empty(:'definitions');
SELECT name, schema_assert_compatible(:'definitions', :'definitions') FROM schema_components(:'definitions');

-- A result that a dump could not bring back, also from the cache.
CREATE TEMP TABLE huge AS SELECT '{"type": "array", "minItems": 8000, "items": {"const": 1e131000}}'::jsonb AS s;
SELECT jsonb_array_length(schema_witness(s)) FROM huge;
SELECT jsonb_array_length(schema_witness(s)) FROM huge;
SELECT jsonb_array_length(schema_witness(s, '{"strict": true}')) FROM huge;
