-- Schemas of any size, each hard for one part of the engine.

-- One pigeon more than holes. It is empty, and every proof by cases is exponentially long.
CREATE FUNCTION pigeons(holes int) RETURNS jsonb IMMUTABLE RETURN (
  SELECT jsonb_build_object('type', 'object', 'allOf', jsonb_agg(clause)) FROM (
    SELECT jsonb_build_object('anyOf', jsonb_agg(
             jsonb_build_object('required', ARRAY[pigeon || ' in ' || hole])))
      FROM generate_series(0, holes) pigeon, generate_series(1, holes) hole GROUP BY pigeon
    UNION ALL
    SELECT jsonb_build_object('not',
             jsonb_build_object('required', ARRAY[a || ' in ' || hole, b || ' in ' || hole]))
      FROM generate_series(1, holes) hole, generate_series(0, holes) a, generate_series(0, a - 1) b
  ) clauses(clause));

-- The shortest string that matches has the product of the primes up to `largest` as its length.
CREATE FUNCTION cycles(largest int) RETURNS jsonb IMMUTABLE RETURN (
  SELECT jsonb_build_object('type', 'string', 'allOf',
           jsonb_agg(jsonb_build_object('pattern', '^(' || repeat('[ab]', n - 1) || 'a)+$')))
    FROM generate_series(2, largest) n
   WHERE NOT EXISTS (SELECT FROM generate_series(2, n - 1) d WHERE n % d = 0));

CREATE FUNCTION wide(members int) RETURNS jsonb IMMUTABLE RETURN (
  SELECT jsonb_build_object('type', 'object', 'properties', jsonb_object_agg('p' || n,
           jsonb_build_object('type', 'string', 'maxLength', n, 'description', md5(n::text))))
    FROM generate_series(1, members) n);

-- Its witness is a square of nulls.
CREATE FUNCTION square(side int) RETURNS jsonb IMMUTABLE RETURN
  jsonb_build_object('type', 'array', 'minItems', side,
                     'items', jsonb_build_object('type', 'array', 'minItems', side));

-- Each definition is `link`, with %s standing for a reference to the next.
CREATE FUNCTION chain(length int, link text, last jsonb) RETURNS jsonb IMMUTABLE RETURN (
  SELECT jsonb_build_object('$ref', '#/$defs/d0', '$defs', jsonb_object_agg('d' || n,
           CASE WHEN n = length THEN last
                ELSE format(link, jsonb_build_object('$ref', '#/$defs/d' || n + 1))::jsonb END))
    FROM generate_series(0, length) n);

CREATE FUNCTION nested(depth int, opening text, core text, closing text) RETURNS jsonb IMMUTABLE
  RETURN (repeat(opening, depth) || core || repeat(closing, depth))::jsonb;

-- True if some small questions get their right answers.
CREATE FUNCTION is_sane() RETURNS boolean RETURN
  schema_witness('{"type": "integer", "minimum": 7, "maximum": 7}') = '7'
  AND schema_is_empty(pigeons(3))
  AND schema_validates(cycles(3), schema_witness(cycles(3)))
  AND schema_includes(wide(3), wide(2)) AND NOT schema_includes(wide(2), wide(3));

CREATE FUNCTION private_kilobytes() RETURNS int RETURN
  substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::int;
