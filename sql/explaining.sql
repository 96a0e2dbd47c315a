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
