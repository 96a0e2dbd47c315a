-- The functions under "Deciding". A document is shown only where just one is possible; otherwise the
-- validator checks it.
\pset null NULL

CREATE TEMP TABLE schemas (name text, s jsonb);
INSERT INTO schemas VALUES
  ('anything', 'true'),
  ('nothing', 'false'),
  ('null', '{"type": "null"}'),
  ('price', '{"type": "number", "exclusiveMinimum": 9.9, "maximum": 10, "multipleOf": 0.07}'),
  ('code', '{"type": "string", "pattern": "^(ab)+$", "minLength": 3, "maxLength": 5}'),
  ('odd code', '{"type": "string", "pattern": "^(ab)+$", "minLength": 3, "maxLength": 3}'),
  ('pair', '{"type": "array", "prefixItems": [{"const": 1}], "items": {"enum": [1, 2]},
             "minItems": 2, "uniqueItems": true}'),
  ('record', '{"type": "object", "required": ["on"], "properties": {"on": {"const": true}},
               "unevaluatedProperties": false}'),
  ('endless', '{"type": "object", "required": ["next"], "properties": {"next": {"$ref": "#"}}}');

SELECT name, schema_is_empty(s), schema_witness(s) FROM schemas WHERE name <> 'anything';
SELECT name, schema_validates(s, schema_witness(s)) AS valid,
       schema_validates(schema_negate(s), schema_witness(s)) AS valid_under_negation,
       schema_overlaps(s, schema_negate(s)),
       schema_equivalent(s, schema_negate(schema_negate(s)))
  FROM schemas;

-- The first schema is the narrower one.
SELECT a, b, schema_includes(a, b), schema_equivalent(a, b), schema_overlaps(a, b),
       schema_counterexample(a, b)
  FROM (VALUES ('{"enum": [1, 2]}'::jsonb, '{"minimum": 1}'::jsonb),
               ('{"enum": [1, 2]}', '{"minimum": 2}'),
               ('{"enum": [true, false]}', '{"type": "boolean"}'),
               ('{"type": "null"}', '{"const": 0}')) pairs(a, b);
SELECT schema_includes(superschema => '{"type": "number"}', subschema => '{"type": "integer"}');

CREATE TEMP TABLE migrations (old jsonb, new jsonb, CHECK (schema_includes(old, new)));
INSERT INTO migrations VALUES ('{"maxLength": 8}', '{"maxLength": 16}');
INSERT INTO migrations VALUES ('{"maxLength": 16}', '{"maxLength": 8}');

SELECT schema_negate('{"type": "string", "minLength": 2}');
SELECT schema_algebra('{"not": {"properties": {"a": {"minimum": 1}}}}');

-- Options.
SELECT draft, schema_is_empty('{"type": "string", "const": 1}', jsonb_build_object('draft', draft))
  FROM unnest('{4, 6, 7, 2019-09, 2020-12}'::text[]) draft;
SELECT schema_witness('{"$ref": "https://example.com/answer"}',
                      '{"refs": {"https://example.com/answer": {"const": 42}}}');
SELECT formats, schema_validates('{"format": "date"}', '"2023-02-29"',
                                 jsonb_build_object('formats', formats))
  FROM unnest('{f, t}'::boolean[]) formats;

-- NULL in, NULL out.
SELECT schema_witness(NULL), schema_includes('{}', NULL), schema_is_empty('{}', NULL);

-- One direction settles equivalence, though a back-reference leaves the other open.
SELECT schema_equivalent('{"type": "string", "pattern": "^(a+)\\1$"}', '{"pattern": "^(aa)+$"}');
