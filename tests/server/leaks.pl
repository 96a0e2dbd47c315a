# A backend's memory stays flat over 100,000 calls with distinct schemas, errors and cancels.
use strict;
use warnings;

use Server;
use Test::More;

my $server  = start_server('leaks');
my $session = open_session($server);

is(ask($session, <<'SQL'), '', 'set-up');
SET jsonschema_witness.cache_size = '1MB';
CREATE TABLE hard AS SELECT pigeons(12) AS s;
CREATE FUNCTION distinct_schema(n int) RETURNS jsonb RETURN jsonb_build_object(
  'type', 'object', 'required', ARRAY['id', 'k' || n], 'properties', jsonb_build_object(
    'id', jsonb_build_object('type', 'string', 'pattern', '^[a-z]+' || n || '$'),
    'k' || n, jsonb_build_object('type', 'number', 'minimum', 1e30 + n, 'multipleOf', 0.7)));
-- Five calls a turn, one of which raises.
CREATE PROCEDURE exercise(first int, last int) LANGUAGE plpgsql AS $$
BEGIN
  FOR n IN first..last LOOP
    ASSERT schema_validates(distinct_schema(n), schema_witness(distinct_schema(n)));
    ASSERT NOT schema_includes(distinct_schema(n), distinct_schema(-n));
    ASSERT (schema_analyze(jsonb_build_object('$ref', 'urn:' || n),
                           jsonb_build_object('refs', jsonb_build_object('urn:x' || n, true)))
           ).status = 'invalid';
    BEGIN
      PERFORM schema_is_empty(distinct_schema(n) || '{"not": {"pattern": "("}}');
      ASSERT false;
    EXCEPTION WHEN invalid_parameter_value THEN
    END;
  END LOOP;
END $$
SQL

my ($turns, $cancels) = (0, 0);

# 10,000 calls and some cancels. Returns the backend's private memory in kB.
sub round {
    my $first = $turns + 1;
    $turns += 2000;
    is(ask($session, "CALL exercise($first, $turns)"), '', "turns $first to $turns");
    for my $milliseconds (1 .. 20) {
        my $answer = ask($session, qq{
            BEGIN; SET LOCAL statement_timeout = $milliseconds;
            SELECT schema_is_empty(s || '{"title": "$turns $milliseconds"}') FROM hard});
        ask($session, 'ROLLBACK');
        ++$cancels if $answer =~ /^57014/;
    }
    return ask($session, 'SELECT private_kilobytes()');
}

my @kilobytes = map { round() } 1 .. 12;
note "private memory after each round, in kB: @kilobytes";
is($cancels, 240, 'every hard call was cancelled');
# One block of malloc's smallest size for each call would be 3,125 kB.
cmp_ok($kilobytes[-1] - $kilobytes[1], '<', 2000, 'memory is flat after the first two rounds');
is(ask($session, 'SELECT evictions > 0 AND bytes <= 1024 * 1024 FROM schema_cache_stats()'),
    't', 'the cache keeps to its size');

$session->quit;
done_testing;
