-- The engine reads and writes jsonb's binary form by itself. A constant schema hands its value back,
-- and that has to be, byte for byte, what the server makes of the same text.
CREATE FUNCTION pg_temp.round_trip(value jsonb) RETURNS jsonb
  RETURN schema_witness(jsonb_build_object('const', value));
CREATE FUNCTION pg_temp.same_bytes(a jsonb, b jsonb) RETURNS boolean
  RETURN record_image_eq(ROW(a), ROW(b));

-- The comparison does see a difference that equality does not.
SELECT '1.0'::jsonb = '1' AS equal, pg_temp.same_bytes('1.0', '1');

SELECT value, pg_temp.same_bytes(pg_temp.round_trip(value), value)
  FROM jsonb_array_elements('[null, true, false, 0, -12.5, "", "text", [], {}, [[]], [null],
    ["a", 1, "bc", [2], "def", {"": 0.5}], {"bb": {"c": []}, "a": "x", "ccc": 10000}]');

-- Every length of number, at scales on both sides of numeric's short form.
SELECT count(*), bool_and(pg_temp.same_bytes(pg_temp.round_trip(value), value)) AS all_same
  FROM generate_series(1, 24) digits, generate_series(-300, 300, 7) exponent, unnest('{"",-}'::text[]) sign,
       concat(sign, left('910000000987650000123457', digits), 'e', exponent) written,
       to_jsonb(trim_scale(written::numeric)) value;
SELECT length(value::text), pg_temp.same_bytes(pg_temp.round_trip(value), value)
  FROM unnest(ARRAY['9e131071', '-1e-16383', repeat('7', 131072) || '.' || repeat('3', 16383)]::jsonb[]) value;

-- A number has one form, however it is written.
SELECT pg_temp.round_trip('[1.0, 1.500, 0.000, -0, 1e2]');

-- Containers on both sides of every entry that holds an offset.
SELECT count(*), bool_and(pg_temp.same_bytes(pg_temp.round_trip(value), value)) AS all_same
  FROM generate_series(1, 100) size, LATERAL (
    SELECT jsonb_build_array(jsonb_object_agg(repeat('k', n % 5) || n, n), jsonb_agg(repeat('v', n % 3)),
                             jsonb_agg(jsonb_build_object('a', n)))
      FROM generate_series(1, size) n) built(value);

-- Arguments in every form that a table stores them in.
CREATE TEMP TABLE stored (id int, form text, s jsonb);
CREATE FUNCTION pg_temp.store(form text, padding text) RETURNS void BEGIN ATOMIC
  INSERT INTO stored SELECT n, form, jsonb_build_object('const', n, 'title', padding)
    FROM generate_series(1, 3) n;
END;
SELECT string_agg(md5(n::text), '') AS noise FROM generate_series(1, 300) n \gset
SELECT pg_temp.store('short header', ''), pg_temp.store('plain', repeat('x', 500)),
       pg_temp.store('compressed', repeat('x', 10000)), pg_temp.store('out of line', :'noise'),
       pg_temp.store('both', repeat(left(:'noise', 500), 2000));
SELECT form, pg_column_compression(s), jsonb_agg(schema_witness(s) ORDER BY id) AS witnesses,
       bool_and(schema_validates(jsonb_build_object('const', s), s)) AS as_document
  FROM stored GROUP BY 1, 2 ORDER BY 1;

-- A call site remembers its last arguments, and must notice when they change.
SELECT count(*), bool_and(schema_includes(a.s, b.s) = (a.id = b.id)) AS all_right
  FROM stored a, stored b;
DO $$
DECLARE s jsonb;
BEGIN
  FOR n IN 1..20 LOOP
    s := jsonb_build_object('const', n);
    ASSERT schema_witness(s) = to_jsonb(n);
  END LOOP;
END $$;
SELECT options, schema_validates('{"const": 1}', '2', options)
  FROM unnest(ARRAY['{}', '{"draft": "4"}', '{"draft": "6"}', '{"draft": "4"}', '{}']::jsonb[]) options;
