-- Run by CREATE EXTENSION, and not to be sourced in psql.
\echo Use "CREATE EXTENSION jsonschema_witness" to load this file. \quit

CREATE FUNCTION schema_planner_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION schema_planner_support(internal) IS
  'tells the planner what a call costs; not to be called from SQL';

-- Deciding

CREATE FUNCTION schema_witness(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_witness(jsonb, jsonb) IS
  'a small document that the schema accepts, or NULL if there is none';

CREATE FUNCTION schema_is_empty(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_is_empty(jsonb, jsonb) IS
  'true if the schema accepts no document';

CREATE FUNCTION schema_includes(subschema jsonb, superschema jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_includes(jsonb, jsonb, jsonb) IS
  'true if every document valid under the first schema is valid under the second: '
  'schema_includes(''{"type": "integer"}'', ''{"type": "number"}'') is true';

CREATE FUNCTION schema_counterexample(
    subschema jsonb, superschema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_counterexample(jsonb, jsonb, jsonb) IS
  'a document valid under the first schema and not under the second, or NULL if there is none';

CREATE FUNCTION schema_equivalent(a jsonb, b jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_equivalent(jsonb, jsonb, jsonb) IS
  'true if both schemas accept the same documents';

CREATE FUNCTION schema_overlaps(a jsonb, b jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_overlaps(jsonb, jsonb, jsonb) IS
  'true if some document is valid under both schemas';

CREATE FUNCTION schema_validates(schema jsonb, document jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 200 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_validates(jsonb, jsonb, jsonb) IS
  'true if the document is valid under the schema';

-- Not strict, since a CHECK passes on NULL.
CREATE FUNCTION schema_assert_valid(schema jsonb, document jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE
  COST 200 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_assert_valid(jsonb, jsonb, jsonb) IS
  'true if the document is valid under the schema, or else an error that says why; a NULL schema '
  'is an error too';

CREATE FUNCTION schema_negate(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_negate(jsonb, jsonb) IS
  'a self-contained 2020-12 schema of exactly the documents that the schema rejects';

CREATE FUNCTION schema_algebra(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS text
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_algebra(jsonb, jsonb) IS
  'the schema in the not-eliminated algebra, one definition a line';

-- Explaining and exploring

CREATE FUNCTION schema_analyze(
    schema jsonb, options jsonb DEFAULT '{}', timeout interval DEFAULT '10s',
    OUT status text, OUT witness jsonb, OUT message text)
  RETURNS record
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_analyze(jsonb, jsonb, interval) IS
  'whether the schema is satisfiable or empty, with a witness or the reason; a bad or hard '
  'schema gets a status, not an error';

CREATE FUNCTION schema_compare(
    old_schema jsonb, new_schema jsonb, options jsonb DEFAULT '{}', timeout interval DEFAULT '10s',
    OUT status text, OUT lost jsonb, OUT gained jsonb, OUT message text)
  RETURNS record
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_compare(jsonb, jsonb, jsonb, interval) IS
  'whether the new schema is equivalent, widened, narrowed or incomparable, with a lost and a '
  'gained document; a bad or hard schema gets a status, not an error';

CREATE FUNCTION schema_diff(old_schema jsonb, new_schema jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (change text, instance_path text, schema_path text, message text, example jsonb)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 ROWS 5 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_diff(jsonb, jsonb, jsonb) IS
  'each place where the new schema is narrower or wider than the old, with a document that '
  'proves it';

CREATE FUNCTION schema_lint(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (kind text, schema_path text, message text, example jsonb)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 ROWS 5 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_lint(jsonb, jsonb) IS
  'the parts of the schema that can never apply, that overlap, or that are ignored';

CREATE FUNCTION schema_errors(schema jsonb, document jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (instance_path text, schema_path text, message text)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 200 ROWS 2 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_errors(jsonb, jsonb, jsonb) IS
  'where and why the document is not valid under the schema; no rows if it is valid';

CREATE FUNCTION schema_witnesses(
    schema jsonb, count bigint, seed bigint DEFAULT 0, options jsonb DEFAULT '{}')
  RETURNS SETOF jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 ROWS 100 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_witnesses(jsonb, bigint, bigint, jsonb) IS
  'count distinct documents that the schema accepts, fewer only if no more exist; the same seed'
  ' gives the same rows';

CREATE FUNCTION schema_close(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_close(jsonb, jsonb) IS
  'the schema narrowed to documents that hold only declared members';

CREATE FUNCTION schema_bundle(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_bundle(jsonb, jsonb) IS
  'one self-contained schema with the same meaning, its refs embedded';

CREATE FUNCTION schema_simplify(schema jsonb, options jsonb DEFAULT '{}')
  RETURNS jsonb
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_simplify(jsonb, jsonb) IS
  'a 2020-12 schema with the same meaning, its allOf merged and its idle parts gone';

-- Documents that hold many schemas

CREATE FUNCTION schema_components(document jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (name text, role text, pointer text, schema jsonb)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 ROWS 50 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_components(jsonb, jsonb) IS
  'each definition, request and response of an API document, a CRD or a file of definitions, as a '
  'schema that stands alone';

CREATE FUNCTION schema_changes(old_document jsonb, new_document jsonb, options jsonb DEFAULT '{}')
  RETURNS TABLE (name text, role text, impact text, instance_path text, schema_path text,
                 message text, example jsonb)
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 ROWS 5 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_changes(jsonb, jsonb, jsonb) IS
  'each change between two versions of a document, whether it breaks anything, and an example '
  'that proves it';

CREATE FUNCTION schema_assert_compatible(
    old_document jsonb, new_document jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 10000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_assert_compatible(jsonb, jsonb, jsonb) IS
  'true if the new version breaks nothing, or else an error that says what it breaks';

CREATE FUNCTION schema_parse(source text)
  RETURNS jsonb
  AS 'MODULE_PATHNAME', 'schema_parse_text' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_parse(text) IS
  'the value of a text in JSON, JSON with comments, or YAML';

CREATE FUNCTION schema_parse(source bytea)
  RETURNS jsonb
  AS 'MODULE_PATHNAME', 'schema_parse_bytes' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
  COST 2000 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_parse(bytea) IS
  'the value of a file in JSON, JSON with comments, or YAML, saved as UTF-8 or UTF-16';

-- This backend's cache

CREATE FUNCTION schema_cache_stats(
    OUT entries bigint, OUT bytes bigint, OUT hits bigint, OUT misses bigint, OUT evictions bigint)
  RETURNS record
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED;
COMMENT ON FUNCTION schema_cache_stats() IS
  'the prepared schemas in this backend''s cache, the bytes of all that it holds, and its '
  'counters';

CREATE FUNCTION schema_cache_reset()
  RETURNS void
  AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED;
COMMENT ON FUNCTION schema_cache_reset() IS
  'empties this backend''s cache and zeroes its counters';
