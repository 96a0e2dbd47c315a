-- Whole documents: parsing them, their components, and their changes.
\pset null NULL
\set text '{a: [1.10, no], b: ~}'
SELECT schema_parse(:'text'), schema_parse('[1, /* two */ 2,]'), schema_parse('\xfffe2200e9002200'::bytea),
       schema_parse(NULL);
SELECT schema_parse('{"a": 1, "a": 2}');
SELECT schema_parse(E'{"a": 1\n "b": 2}');
\echo :SQLSTATE
SELECT schema_parse('\x22ff22'::bytea);
\echo :SQLSTATE
SELECT schema_parse('"\u0000"');
\echo :SQLSTATE

SELECT schema_parse($$
openapi: 3.0.3
paths:
  /lamps:
    post:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Lamp'}}}}
      responses: {204: {description: stored}}
components:
  schemas:
    Lamp: {type: object, properties: {watts: {type: integer, maximum: 100}}}
$$) AS old \gset
SELECT jsonb_set(:'old', '{components, schemas, Lamp, properties, watts, maximum}', '60') AS new \gset
SELECT name, role, pointer, schema_is_empty(schema) FROM schema_components(:'old');
\x on
SELECT * FROM schema_changes(:'old', :'new');
\x off
SELECT count(*) FROM schema_changes(:'old', :'old');

-- Lint goes on past a reference that leads nowhere.
SELECT kind, schema_path FROM schema_lint('{"items": {"$ref": "#/nowhere"}, "maxLenght": 1}');
