-- The functions that make a CHECK say why it failed.
\pset null NULL
\set order '{"required": ["sku"], "properties": {"lines": {"items": {"type": "integer", "minimum": 1}}}}'
CREATE TEMP TABLE orders (body jsonb CHECK (schema_assert_valid(:'order', body)));
INSERT INTO orders VALUES ('{"sku": 1}'), (NULL) RETURNING *;
INSERT INTO orders VALUES ('{"lines": [1, 0]}');
\echo :SQLSTATE
INSERT INTO orders VALUES ('{"sku": 1, "lines": [0, 0, 0, 0, 0, 0, 0]}');
SELECT schema_assert_valid('false', '1');
SELECT schema_assert_valid('{"additionalProperties": {"enum": ["on"]}}', '{"kim@example.com": "secret"}',
                           '{"redact": true}');

-- A look-up that finds nothing admits nothing.
SELECT schema_assert_valid((SELECT body FROM orders WHERE false), '1');
\echo :SQLSTATE
SELECT schema_assert_valid('true', '1', NULL);
SELECT schema_assert_valid('false', NULL), schema_assert_valid(NULL, NULL);

CREATE TEMP TABLE releases (old jsonb, new jsonb, CHECK (schema_assert_compatible(old, new)));
INSERT INTO releases VALUES (NULL, '{"maxLength": 4}'), ('{"maxLength": 4}', '{"maxLength": 9}') RETURNING *;
INSERT INTO releases VALUES ('{"maxLength": 9}', '{"maxLength": 4}');
\echo :SQLSTATE
