-- Run by ALTER EXTENSION, and not to be sourced in psql. Users' objects depend on the functions, so
-- none is dropped.
\echo Use "ALTER EXTENSION jsonschema_witness UPDATE" to load this file. \quit

CREATE FUNCTION schema_planner_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION schema_planner_support(internal) IS
  'tells the planner what a call costs; not to be called from SQL';

ALTER FUNCTION schema_witness(jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_is_empty(jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_includes(jsonb, jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_counterexample(jsonb, jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_equivalent(jsonb, jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_overlaps(jsonb, jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_validates(jsonb, jsonb, jsonb) COST 200 SUPPORT schema_planner_support;
ALTER FUNCTION schema_negate(jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_algebra(jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_analyze(jsonb, jsonb, interval) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_compare(jsonb, jsonb, jsonb, interval)
  COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_diff(jsonb, jsonb, jsonb) COST 10000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_lint(jsonb, jsonb) COST 10000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_errors(jsonb, jsonb, jsonb) COST 200 SUPPORT schema_planner_support;
ALTER FUNCTION schema_witnesses(jsonb, bigint, bigint, jsonb)
  COST 10000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_close(jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;
ALTER FUNCTION schema_bundle(jsonb, jsonb) COST 2000 SUPPORT schema_planner_support;

-- Not strict, since a CHECK passes on NULL.
CREATE FUNCTION schema_assert_valid(schema jsonb, document jsonb, options jsonb DEFAULT '{}')
  RETURNS boolean
  AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE
  COST 200 SUPPORT schema_planner_support;
COMMENT ON FUNCTION schema_assert_valid(jsonb, jsonb, jsonb) IS
  'true if the document is valid under the schema, or else an error that says why; a NULL schema '
  'is an error too';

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
