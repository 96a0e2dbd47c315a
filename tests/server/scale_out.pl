# More than one core and one machine: parallel workers, and shards behind postgres_fdw.
use strict;
use warnings;

use Server;
use Test::More;

my $rows = q{
    SELECT n AS id,
           wide(n % 7 + 1) || jsonb_build_object('minProperties', n % 5, 'title', n) AS old,
           wide(n % 3 + 1) AS new
      FROM generate_series(1, 1000) n};
my $included = 'SELECT id FROM migrations WHERE schema_includes(old, new)';

my $server  = start_server('coordinator');
my $session = open_session($server);
ask($session, "CREATE TABLE migrations AS $rows; ANALYZE migrations");
my $expected = ask($session, "$included ORDER BY id");
my $count    = () = $expected =~ /^\d+$/mg;
ok($count > 0 && $count < 1000, 'some changes are breaking and some are not');

my $survey = q{
    SELECT id, schema_witness(old), schema_counterexample(old, new), schema_compare(old, new)
      FROM migrations};
ask($session, 'SET max_parallel_workers_per_gather = 0');
my $serial = ask($session, $survey);

# The functions' cost makes the plan parallel. These settings only allow for so small a table.
ask($session, q{
    SET max_parallel_workers_per_gather = 2; SET min_parallel_table_scan_size = 0;
    SET parallel_leader_participation = off});
like(ask($session, "EXPLAIN (ANALYZE, VERBOSE) $survey"),
    qr/Workers Launched: 2.*Parallel Seq Scan.*Output: .*schema_witness/s, 'workers do the work');
is_deeply([ sort split /\n/, ask($session, $survey) ], [ sort split /\n/, $serial ],
    'with the same results');
like(ask($session, "SELECT schema_witness(old || '{\"type\": 1}') FROM migrations"),
    qr/^22023: .*"\/type".*parallel worker/s, "a worker's error keeps its SQLSTATE and detail");

ask($session, q{
    RESET ALL; DROP TABLE migrations; CREATE EXTENSION postgres_fdw;
    CREATE TABLE migrations (id int, old jsonb, new jsonb) PARTITION BY HASH (id)});
for my $remainder (0, 1) {
    my $shard = start_server("shard$remainder");
    my ($host, $port) = ($shard->host, $shard->port);
    $shard->safe_psql('postgres', 'CREATE TABLE migrations (id int, old jsonb, new jsonb)');
    is(ask($session, qq{
        CREATE SERVER shard$remainder FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
          host '$host', port '$port', dbname 'postgres', extensions 'jsonschema_witness');
        CREATE USER MAPPING FOR CURRENT_USER SERVER shard$remainder;
        CREATE FOREIGN TABLE migrations$remainder PARTITION OF migrations
          FOR VALUES WITH (MODULUS 2, REMAINDER $remainder)
          SERVER shard$remainder OPTIONS (table_name 'migrations')}), '', "shard $remainder");
}
ask($session, "INSERT INTO migrations $rows");

my $plan = ask($session, "EXPLAIN (VERBOSE, COSTS OFF) $included");
note $plan;
is(scalar(() = $plan =~ /Remote SQL: .*WHERE.*schema_includes/g), 2, 'both shards get the filter');
unlike($plan, qr/Filter:/, 'and the coordinator does not');
is(ask($session, "$included ORDER BY id"), $expected, 'with the same results');

$session->quit;
done_testing;
