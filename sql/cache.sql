-- The cache and its settings.
SELECT schema_cache_reset();
SELECT name, setting, unit, context FROM pg_settings WHERE name ~ '^jsonschema_witness\.' ORDER BY 1;
SET jsonschema_witness.cache = 0;

CREATE TEMP VIEW stats AS
  SELECT entries, bytes > 0 AS has_bytes, hits, misses, evictions FROM schema_cache_stats();
CREATE TEMP TABLE schemas AS
  SELECT n, jsonb_build_object('type', 'string', 'pattern', '^x+' || n || '$', 'minLength', n) AS s
    FROM generate_series(1, 100) n;
TABLE stats;

-- One schema compared with many is prepared once, and so is each of those.
SELECT count(*) FROM schemas WHERE schema_includes(s, '{"minLength": 51}');
TABLE stats;
SELECT count(schema_witness(s)) FROM schemas;
TABLE stats;

-- The answers are the same warm, tiny, off and cold.
CREATE TEMP VIEW answers AS
  SELECT n, schema_witness(s), schema_counterexample(s, '{"minLength": 51}'), schema_negate(s)
    FROM schemas;
CREATE TEMP TABLE warm AS TABLE answers;
CREATE TEMP VIEW same AS SELECT count(*) FROM answers JOIN warm USING (n) WHERE answers::text = warm::text;

SET jsonschema_witness.cache_size = '32kB';
TABLE same;
SELECT entries > 0 AS holds_some, bytes <= 32 * 1024 AS within_size, evictions > 0 AS evicted
  FROM schema_cache_stats();

SET jsonschema_witness.cache_size = 0;
TABLE same;
SELECT entries, bytes FROM schema_cache_stats();

RESET jsonschema_witness.cache_size;
SELECT schema_cache_reset();
TABLE stats;
TABLE same;
