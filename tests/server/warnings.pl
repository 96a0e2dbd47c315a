# A warning is given once, though parallel workers or many sessions meet its cause.
use strict;
use warnings;

use Server;
use Test::More;

my $server = start_server('warnings');

# Each call is a session of its own.
sub count_warnings {
    my ($status, $output, $messages) = $server->psql('postgres', $_[0]);
    die $messages if $status != 0;
    return scalar(() = $messages =~ /WARNING:/g);
}

$server->safe_psql('postgres', q{
    CREATE TABLE schemas WITH (parallel_workers = 3) AS
      SELECT jsonb_build_object('type', 'string', 'nullable', true, 'minLength', n) AS s
        FROM generate_series(1, 20000) n;
    ANALYZE schemas});
my $scan = q{SELECT count(*) FROM schemas WHERE schema_is_empty(s)};
for my $participation (qw(on off)) {
    my $settings = "SET max_parallel_workers_per_gather = 3;
                    SET parallel_leader_participation = $participation;";
    like($server->safe_psql('postgres', "$settings SET client_min_messages = error;
                                         EXPLAIN ANALYZE $scan"),
        qr/Workers Launched: 3/, 'the scan is parallel');
    is(count_warnings("$settings $scan; $scan"), 2, "one for each query, leader $participation");
}
is(count_warnings(qq{$scan OR schema_is_empty('{"type": "null", "nullable": true}')}),
    1, 'the workers know what was said in planning');

$server->safe_psql('postgres', q{
    CREATE TABLE notes (d jsonb CHECK (schema_validates('{"bsonType": "int"}', d)))});
my @counts = map { count_warnings(q{INSERT INTO notes VALUES ('1')}) } 1 .. 3;
is("@counts", '1 0 0', 'a constant schema in a constraint warns the first session only');

done_testing;
