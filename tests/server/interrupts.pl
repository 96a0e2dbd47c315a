# Cancel, statement_timeout and pg_terminate_backend, in every phase of a call. How long a timeout
# takes to act is printed with --verbose, and not asserted.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;
use Time::HiRes qw(time);

my $server = start_server('interrupts');
$server->safe_psql('postgres', q{
    CREATE TABLE inputs (name text, s jsonb);
    ALTER TABLE inputs ALTER s SET STORAGE EXTERNAL;
    INSERT INTO inputs VALUES ('wide', wide(200000)), ('pigeons', pigeons(20)),
      ('cycles', cycles(53)), ('square', square(6000)),
      ('deep', chain(5000, '{"type": "array", "minItems": 1, "items": %s}', pigeons(20)))});

my %phases = (
    parsing  => "SELECT schema_validates(s, '1') FROM inputs WHERE name = 'wide'",
    automata => "SELECT schema_is_empty(s) FROM inputs WHERE name = 'cycles'",
    search   => "SELECT schema_is_empty(s) FROM inputs WHERE name = 'pigeons'",
    depths   => "SELECT schema_is_empty(s) FROM inputs WHERE name = 'deep'",
    witness  => "SELECT schema_witness(s) IS NULL FROM inputs WHERE name = 'square'",
    survey   => "SELECT schema_analyze(s, timeout => '1h') FROM inputs WHERE name = 'pigeons'");

my $session = open_session($server);
my $pid     = ask($session, 'SELECT pg_backend_pid()');
ask($session, "SET jsonschema_witness.cache_size = '1GB'");

my $milliseconds = 30;
for my $phase (sort keys %phases) {
    ask($session, 'SELECT schema_cache_reset()');
    ask($session, "SET statement_timeout = $milliseconds");
    my $started = time;
    my $answer  = ask($session, $phases{$phase});
    note sprintf '%s: stopped %.1f ms after the timeout', $phase,
      1000 * (time - $started) - $milliseconds;
    ask($session, 'RESET statement_timeout');
    like($answer, qr/^57014: .*statement timeout/, "statement_timeout stops $phase");

    # Had the engine gone on to the end, what it made would be in the cache.
    is(ask($session, 'SELECT bytes < 1e7 FROM schema_cache_stats()'),
        't', "nothing half-built stays from $phase");
    is(ask($session, 'SELECT is_sane()'), 't', "answers are right after $phase");
}
is(ask($session, $phases{parsing}), 'f', 'a schema whose parsing was stopped can be read');
is(ask($session, $phases{witness}), 'f', 'a witness whose building was stopped can be built');

# Sends the query, and returns once the server is at work on it.
sub start_query {
    my ($sql) = @_;
    $session->query_until(qr/sent/, "\\echo sent\n$sql;\n");
    $server->poll_query_until('postgres', qq{
        SELECT state = 'active' AND clock_timestamp() > query_start + '300ms'
          FROM pg_stat_activity WHERE pid = $pid}) or die 'the query did not start';
}

# These would go on for years, so the signal cannot come too late.
for my $phase (qw(search depths survey)) {
    start_query($phases{$phase});
    $server->safe_psql('postgres', "SELECT pg_cancel_backend($pid)");
    like(ask($session, ''), qr/^57014: .*user request/, "a cancel stops $phase");
}

# The server checks on its client by means of an interrupt, a thousand times a second here.
ask($session, 'SELECT schema_cache_reset(); SET client_connection_check_interval = 1');
is(ask($session, $phases{witness}), 'f', 'a call goes on through interrupts that raise nothing');
ask($session, 'RESET client_connection_check_interval');

start_query($phases{search});
$server->safe_psql('postgres', 'CREATE DATABASE brief; DROP DATABASE brief');
is($server->safe_psql('postgres', "SELECT state FROM pg_stat_activity WHERE pid = $pid"),
    'active', 'DROP DATABASE, which signals every backend and waits, leaves the call running');
$server->safe_psql('postgres', "SELECT pg_cancel_backend($pid)");
like(ask($session, ''), qr/^57014/, 'and it can still be cancelled');

is( ask($session, q{
        SELECT status FROM inputs, schema_analyze(s, timeout => '50ms') WHERE name = 'pigeons'}),
    'timeout', "a survey's own timeout is a status");
is( ask($session, q{
        SELECT status FROM inputs, schema_compare(s, 'false', timeout => '50ms')
         WHERE name = 'pigeons'}),
    'timeout', 'in a comparison too');
$session->quit;

for my $phase (qw(search depths survey)) {
    $session = open_session($server);
    $pid     = ask($session, 'SELECT pg_backend_pid()');
    ask($session, 'CREATE TEMP TABLE dropped_at_exit (s jsonb)');
    start_query($phases{$phase});
    is($server->safe_psql('postgres', "SELECT pg_terminate_backend($pid, 60000)"),
        't', "pg_terminate_backend stops $phase");
    $session->{run}->finish;
}

# Dropping a chain of views at exit takes a deep stack, wherever the engine's recursion has got to.
for my $depth (1000, 2500, 5000, 20000) {
    $session = open_session($server);
    $pid     = ask($session, 'SELECT pg_backend_pid()');
    is(ask($session, q{
        DO $$ BEGIN
          FOR n IN 0..1000 LOOP
            EXECUTE format('CREATE TEMP VIEW at_exit%s AS SELECT 1 AS a', n);
          END LOOP;
          FOR n IN 1..1000 LOOP
            EXECUTE format('CREATE OR REPLACE TEMP VIEW at_exit%s AS TABLE at_exit%s', n - 1, n);
          END LOOP;
        END $$}), '', 'a chain of views');
    start_query(qq{
        SELECT count(*) FROM chain($depth, '{"not": %s}', '{"pattern": "^(a+)+\\\\1b\$"}') s,
                             generate_series(1, 100000) n
         WHERE schema_validates(s, to_jsonb(repeat('a', 17) || n))});
    is($server->safe_psql('postgres', "SELECT pg_terminate_backend($pid, 60000)"),
        't', "pg_terminate_backend stops a recursion $depth deep");
    $session->{run}->finish;
}
unlike(slurp_file($server->logfile), qr/terminated by signal/, 'no backend crashed');
is($server->safe_psql('postgres', "SELECT count(*) FROM pg_class WHERE relname ~ 'at_exit'"),
    '0', 'the terminated backends cleaned up');
is($server->safe_psql('postgres', 'SELECT is_sane()'), 't', 'the server is still up');

done_testing;
