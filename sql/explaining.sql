-- The functions under "Explaining and exploring", other than the surveys.
\pset null NULL
\set order '{"type": "object", "required": ["id"], "properties": {"id": {"type": "integer"}, "note": {"type": "string", "maxLength": 8}}}'

SELECT * FROM schema_errors(:'order', '{"note": "far too long"}');
SELECT * FROM schema_errors(:'order', '{"id": 1}');
SELECT * FROM schema_errors(:'order', NULL);
SELECT document, (schema_errors(:'order', document)).schema_path
  FROM unnest(ARRAY['1', '{"id": 1}', '{"id": "1"}']::jsonb[]) document;

-- A new optional property narrows an open object, but not a closed one.
SELECT jsonb_set(:'order', '{properties, paid}', '{"type": "boolean"}') AS with_paid \gset
SELECT schema_includes(:'order', :'with_paid') AS open,
       schema_includes(schema_close(:'order'), :'with_paid') AS closed;

SELECT jsonb_build_object('refs', jsonb_build_object('urn:order', :'order'::jsonb)) AS options \gset
SELECT schema_equivalent(bundled, jsonb_build_object('items', :'order'::jsonb))
  FROM schema_bundle('{"items": {"$ref": "urn:order"}}', :'options') bundled;

SELECT change, instance_path, schema_path, message,
       schema_validates(:'order', example) AS valid_before, schema_validates(new, example) AS valid_after
  FROM jsonb_set(:'order'::jsonb - 'required', '{properties, note, maxLength}', '4') new,
       schema_diff(:'order', new);
SELECT count(*) FROM schema_diff(:'order', jsonb_build_object('allOf', jsonb_build_array(:'order'::jsonb)));
SELECT change, example FROM schema_diff('{"type": "array"}', '{"type": "array", "maxItems": 1e9}');

SELECT count(DISTINCT document), bool_and(schema_validates(:'order', document)) AS all_valid,
       bool_or(document ? 'note') AS some_with_note, bool_or(NOT document ? 'note') AS some_without
  FROM schema_witnesses(:'order', 50) document;
SELECT schema_witnesses('{"enum": [null, true, 3]}', 10) AS all_there_are ORDER BY 1;
SELECT (SELECT count(*) FROM schema_witnesses('false', 10)) AS of_nothing,
       (SELECT count(*) FROM schema_witnesses('true', 0)) AS none_asked;
SELECT seed, ARRAY(SELECT schema_witnesses(:'order', 30, seed)) =
             ARRAY(SELECT schema_witnesses(:'order', 30, options => '{"draft": "7"}')) AS as_by_default
  FROM unnest('{0, -1}'::int[]) seed;

SELECT * FROM schema_lint('{"properties": {
  "size": {"type": "integer", "minimum": 5, "maximum": 4},
  "name": {"type": "string", "default": null, "maxLenght": 8}}}');
SELECT count(*) FROM schema_lint(:'order');
