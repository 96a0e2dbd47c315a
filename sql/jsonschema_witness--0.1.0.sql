-- Run by CREATE EXTENSION, and not to be sourced in psql.
\echo Use "CREATE EXTENSION jsonschema_witness" to load this file. \quit

-- Deciding

CREATE FUNCTION schema_witness(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_witness IS
  'a small document that the schema accepts, or NULL if there is none';

CREATE FUNCTION schema_is_empty(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_is_empty IS
  'true if the schema accepts no document';

CREATE FUNCTION schema_includes(subschema jsonb, superschema jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_includes IS
  'true if every document valid under the first schema is valid under the second: '
  'schema_includes(''{"type": "integer"}'', ''{"type": "number"}'') is true';

CREATE FUNCTION schema_counterexample(
    subschema jsonb, superschema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_counterexample IS
  'a document valid under the first schema and not under the second, or NULL if there is none';

CREATE FUNCTION schema_equivalent(a jsonb, b jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_equivalent IS
  'true if both schemas accept the same documents';

CREATE FUNCTION schema_overlaps(a jsonb, b jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_overlaps IS
  'true if some document is valid under both schemas';

CREATE FUNCTION schema_validates(schema jsonb, document jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION schema_validates IS
  'true if the document is valid under the schema';

CREATE FUNCTION schema_negate(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_negate IS
  'a self-contained 2020-12 schema of exactly the documents that the schema rejects';

CREATE FUNCTION schema_algebra(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS text
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_algebra IS
  'the schema in the not-eliminated algebra, one definition a line';

-- Explaining and exploring

CREATE FUNCTION schema_analyze(
    schema jsonb, options jsonb DEFAULT '{}', timeout interval DEFAULT '10s',
    OUT status text, OUT witness jsonb, OUT message text)
  RETURNS record
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_analyze IS
  'whether the schema is satisfiable or empty, with a witness or the reason; a bad or hard '
  'schema gets a status, not an error';

CREATE FUNCTION schema_compare(
    old_schema jsonb, new_schema jsonb, options jsonb DEFAULT '{}', timeout interval DEFAULT '10s',
    OUT status text, OUT lost jsonb, OUT gained jsonb, OUT message text)
  RETURNS record
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_compare IS
  'whether the new schema is equivalent, widened, narrowed or incomparable, with a lost and a '
  'gained document; a bad or hard schema gets a status, not an error';

CREATE FUNCTION schema_diff(old_schema jsonb, new_schema jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (change text, instance_path text, schema_path text, message text, example jsonb)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100000 ROWS 5;
COMMENT ON FUNCTION schema_diff IS
  'each place where the new schema is narrower or wider than the old, with a document that '
  'proves it';

CREATE FUNCTION schema_lint(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (kind text, schema_path text, message text, example jsonb)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100000 ROWS 5;
COMMENT ON FUNCTION schema_lint IS
  'the parts of the schema that can never apply, that overlap, or that are ignored';

CREATE FUNCTION schema_errors(schema jsonb, document jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (instance_path text, schema_path text, message text)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000 ROWS 2;
COMMENT ON FUNCTION schema_errors IS
  'where and why the document is not valid under the schema; no rows if it is valid';

CREATE FUNCTION schema_witnesses(
    schema jsonb, count bigint, seed bigint DEFAULT 0, options jsonb DEFAULT '{}')
  RETURNS SETOF jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100000 ROWS 100;
COMMENT ON FUNCTION schema_witnesses IS
  'count distinct documents that the schema accepts, fewer only if no more exist; the same seed'
  ' gives the same rows';

CREATE FUNCTION schema_close(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_close IS
  'the schema narrowed to documents that hold only declared members';

CREATE FUNCTION schema_bundle(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION schema_bundle IS
  'one self-contained schema with the same meaning, its refs embedded';

-- This backend's cache

CREATE FUNCTION schema_cache_stats(
    OUT entries bigint, OUT bytes bigint, OUT hits bigint, OUT misses bigint, OUT evictions bigint)
  RETURNS record
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED;
COMMENT ON FUNCTION schema_cache_stats IS
  'the prepared schemas in this backend''s cache, the bytes of all that it holds, and its '
  'counters';

CREATE FUNCTION schema_cache_reset()
  RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED;
COMMENT ON FUNCTION schema_cache_reset IS
  'empties this backend''s cache and zeroes its counters';
