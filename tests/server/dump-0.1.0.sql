-- What pg_dump wrote of stored-0.1.0.sql on a server with release 0.1.0, less its comments.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA tools;
CREATE EXTENSION IF NOT EXISTS jsonschema_witness WITH SCHEMA tools;
COMMENT ON EXTENSION jsonschema_witness IS 'witnesses, emptiness and inclusion for JSON Schema';
CREATE DOMAIN public.usable_schema AS jsonb
	CONSTRAINT usable_schema_check CHECK ((NOT tools.schema_is_empty(VALUE)));
CREATE FUNCTION public.forget() RETURNS void
    LANGUAGE sql
    RETURN tools.schema_cache_reset();
CREATE VIEW public.cache AS
 SELECT schema_cache_stats.entries,
    schema_cache_stats.bytes,
    schema_cache_stats.hits,
    schema_cache_stats.misses,
    schema_cache_stats.evictions
   FROM tools.schema_cache_stats() schema_cache_stats(entries, bytes, hits, misses, evictions);
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.versions (
    id integer NOT NULL,
    old public.usable_schema,
    new public.usable_schema,
    is_same boolean GENERATED ALWAYS AS (tools.schema_equivalent((old)::jsonb, (new)::jsonb)) STORED,
    example jsonb,
    negation jsonb,
    closed jsonb,
    CONSTRAINT compatible CHECK (tools.schema_includes((old)::jsonb, (new)::jsonb, '{"draft": "7"}'::jsonb)),
    CONSTRAINT versions_check CHECK ((tools.schema_validates((old)::jsonb, example) AND (NOT tools.schema_overlaps((old)::jsonb, negation)))),
    CONSTRAINT versions_check1 CHECK (tools.schema_includes(closed, (old)::jsonb))
);
CREATE VIEW public.details AS
 SELECT ( SELECT count(*) AS count
           FROM tools.schema_diff((versions.old)::jsonb, (versions.new)::jsonb) schema_diff(change, instance_path, schema_path, message, example)
          WHERE (schema_diff.change = 'narrowed'::text)) AS narrowings,
    ( SELECT count(*) AS count
           FROM tools.schema_lint((versions.old)::jsonb) schema_lint(kind, schema_path, message, example)
          WHERE (schema_lint.kind = 'unsatisfiable'::text)) AS findings,
    ( SELECT string_agg(schema_errors.schema_path, ' '::text) AS string_agg
           FROM tools.schema_errors((versions.old)::jsonb, '0'::jsonb) schema_errors(instance_path, schema_path, message)) AS errors,
    ( SELECT count(*) AS count
           FROM tools.schema_witnesses((versions.old)::jsonb, (3)::bigint, seed => (1)::bigint) schema_witnesses(schema_witnesses)) AS witnesses
   FROM public.versions
  WHERE (versions.id = 1);
CREATE TABLE public.orders (
    body jsonb,
    CONSTRAINT well_formed CHECK (tools.schema_validates('{"required": ["quantity"], "properties": {"quantity": {"bsonType": "int"}}}'::jsonb, body))
);
CREATE VIEW public.verdicts AS
 SELECT versions.id,
    a.status AS own,
    c.status AS change,
    c.lost,
    tools.schema_counterexample(subschema => (versions.old)::jsonb, superschema => (versions.new)::jsonb) AS counterexample,
    (tools.schema_algebra((versions.old)::jsonb) <> ''::text) AS has_algebra,
    tools.schema_equivalent((versions.old)::jsonb, tools.schema_bundle((versions.old)::jsonb)) AS bundled
   FROM public.versions,
    LATERAL tools.schema_analyze((versions.old)::jsonb, timeout => '01:00:00'::interval) a(status, witness, message),
    LATERAL tools.schema_compare((versions.old)::jsonb, (versions.new)::jsonb) c(status, lost, gained, message);
COPY public.orders (body) FROM stdin;
{"quantity": 1}
{"quantity": "many"}
\.
COPY public.versions (id, old, new, example, negation, closed) FROM stdin;
1	{"type": "integer", "minimum": 1}	{"type": ["number", "null"]}	1	{"anyOf": [{"type": ["null", "boolean", "string", "array", "object"]}, {"type": "number", "anyOf": [{"not": {"multipleOf": 1}}, {"exclusiveMaximum": 1}]}], "$schema": "https://json-schema.org/draft/2020-12/schema"}	{"allOf": [{"type": "integer", "minimum": 1}, true], "$schema": "https://json-schema.org/draft/2020-12/schema"}
2	{"type": "object", "required": ["a"], "properties": {"a": {"enum": ["x"]}}}	{"type": "object", "required": ["a"]}	{"a": "x"}	{"anyOf": [{"type": ["null", "boolean", "number", "string", "array"]}, {"type": "object", "anyOf": [{"properties": {"a": false}}, {"required": ["a"], "properties": {"a": {"not": {"const": "x"}}}}]}], "$schema": "https://json-schema.org/draft/2020-12/schema"}	{"$defs": {"declared": {"properties": {"a": true}, "additionalProperties": false}}, "allOf": [{"type": "object", "required": ["a"], "properties": {"a": {"enum": ["x"]}}}, {"$ref": "#/$defs/declared"}], "$schema": "https://json-schema.org/draft/2020-12/schema"}
3	{"type": "string", "nullable": true}	{"type": "string"}	""	{"type": ["null", "boolean", "number", "array", "object"], "$schema": "https://json-schema.org/draft/2020-12/schema"}	{"allOf": [{"type": "string", "nullable": true}, true], "$schema": "https://json-schema.org/draft/2020-12/schema"}
4	{"type": "string", "pattern": "^[[:alpha:]]\\\\z"}	{"type": "string"}	"a]z"	{"anyOf": [{"type": ["null", "boolean", "number", "array", "object"]}, {"not": {"pattern": "^[[:alpha:]]\\\\z"}, "type": "string"}], "$schema": "https://json-schema.org/draft/2020-12/schema"}	{"allOf": [{"type": "string", "pattern": "^[[:alpha:]]\\\\z"}, true], "$schema": "https://json-schema.org/draft/2020-12/schema"}
5	{"$defs": {"a": {"type": "string"}}}	{"$defs": {"a": {"type": "integer"}}}	null	false	{"allOf": [{}, true], "$schema": "https://json-schema.org/draft/2020-12/schema"}
\.
ALTER TABLE ONLY public.versions
    ADD CONSTRAINT versions_pkey PRIMARY KEY (id);
CREATE INDEX by_nullability ON public.versions USING btree (tools.schema_validates((new)::jsonb, 'null'::jsonb));
