-- 1. A document for each schema, or NULL where there is none.
CREATE TABLE schemas (name text, s jsonb);
INSERT INTO schemas VALUES
  ('order', '{"type": "object", "required": ["id", "items"], "properties": {
     "id": {"type": "string", "pattern": "^ORD-[0-9]{4}$"},
     "items": {"type": "array", "minItems": 2, "uniqueItems": true,
               "items": {"type": "integer", "minimum": 1}}}}'),
  ('price', '{"type": "number", "exclusiveMinimum": 9.9, "multipleOf": 0.07}'),
  ('impossible', '{"type": "string", "pattern": "^(ab)+$", "minLength": 3, "maxLength": 3}');
SELECT name, schema_witness(s) FROM schemas;

-- 2. A constraint that admits a new version only if all old documents stay valid.
CREATE TABLE migrations (old jsonb, new jsonb, CHECK (schema_includes(old, new)));
\set v1 '{"type": "object", "properties": {"age": {"type": "integer", "minimum": 0}}}'
\set v2 '{"type": "object", "properties": {"age": {"type": "number", "minimum": 0}}}'
\set v3 '{"type": "object", "properties": {"age": {"type": "number", "minimum": 18}}}'

-- From integers to all numbers: nothing breaks.
INSERT INTO migrations VALUES (:'v1', :'v2') RETURNING 'accepted' AS v1_to_v2;

-- A higher minimum is a breaking change, so this is rejected...
\set ON_ERROR_STOP 0
INSERT INTO migrations VALUES (:'v2', :'v3');
\set ON_ERROR_STOP 1

-- ...and here is a document that it would have broken.
SELECT schema_counterexample(:'v2', :'v3');

-- 3. The same for a whole OpenAPI document: which operations break, and on what.
SELECT schema_parse($$
openapi: 3.0.3
paths:
  /bikes:
    post:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Bike'}}}}
      responses:
        201: {content: {application/json: {schema: {$ref: '#/components/schemas/Bike'}}}}
components:
  schemas:
    Bike: {type: object, properties: {colour: {enum: [red, blue]}}}
$$) AS api \gset
SELECT jsonb_set(:'api', '{components,schemas,Bike,properties,colour,enum}', '["red"]') AS next \gset
SELECT name, impact, message, example FROM schema_changes(:'api', :'next');

CREATE TABLE releases (old jsonb, new jsonb, CHECK (schema_assert_compatible(old, new)));
\set ON_ERROR_STOP 0
INSERT INTO releases VALUES (:'api', :'next');
\set ON_ERROR_STOP 1
