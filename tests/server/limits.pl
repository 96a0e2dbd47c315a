# Memory, depth and size: a call gives its answer or a clear refusal, and the session goes on.
use strict;
use warnings;

use Server;
use Test::More;

my $server  = start_server('limits');
my $session = open_session($server);

sub answers { is(ask($session, "SELECT $_[0]"), 't', $_[1]) }
sub refuses { like(ask($session, "SELECT $_[0]"), $_[1], $_[2]) }

my $too_much_memory = qr/^54000: .*max_memory/;
ask($session, "SET jsonschema_witness.max_memory = '2MB'");
refuses("schema_validates(wide(50000), '1')", $too_much_memory, 'max_memory bounds parsing');
refuses('schema_is_empty(cycles(53))',        $too_much_memory, 'and automata');
refuses('schema_witness(square(2000))',       $too_much_memory, 'and a witness');
answers("status = 'too_large' FROM schema_analyze(wide(50000))", 'in a survey it is a status');
ask($session, "SET jsonschema_witness.max_memory = '64kB'");
refuses(q{schema_witness('{"type": "number", "minimum": 1e130000, "multipleOf": 7e-16000}')},
    $too_much_memory, "and GMP's numbers");

ask($session, 'RESET jsonschema_witness.max_memory; SELECT schema_cache_reset()');
answers(q{bool_and(schema_validates('{"pattern": "^[a-z]{0,400}$"}', to_jsonb(repeat('a', 400 - n % 2))))
          FROM generate_series(1, 2000) n}, 'a pattern that is matched often gets a DFA');
answers('bytes > 100000 FROM schema_cache_stats()', 'which the cache counts');

my $diff = q{example IS NOT NULL FROM schema_diff('{}', '{"maxLength": 3000000}')};
ask($session, "SET jsonschema_witness.max_memory = '2MB'");
refuses($diff, $too_much_memory, 'an example is not left out for want of memory');
ask($session, 'RESET jsonschema_witness.max_memory');
answers($diff, 'and is there with enough');

ask($session, "SET jsonschema_witness.max_memory = '4MB'");
answers(q{sum(pg_column_size(w)) > 2e7
          FROM schema_witnesses('{"type": "string", "minLength": 5000}', 5000) w},
    'rows that were returned take no memory');
ask($session, "SET jsonschema_witness.max_memory = '1MB'");
refuses(q{schema_witnesses('{"type": "integer"}', 1000000000)},
    $too_much_memory, 'what keeps them distinct counts against max_memory');

ask($session, "SET jsonschema_witness.max_memory = '100MB'");
my $kilobytes = ask($session, 'SELECT private_kilobytes()');
refuses('schema_witness(square(7000))', $too_much_memory, 'a large call fails');
refuses('schema_is_empty(cycles(53))',  qr/^54000/,       'in one piece or in many');
answers("private_kilobytes() < $kilobytes + 20000", 'and the system gets the memory back');
ask($session, 'RESET jsonschema_witness.max_memory');
answers('is_sane()', 'answers are right afterwards');

my %links = (
    references => '%s',
    conjuncts  => '{"allOf": [%s], "type": "integer"}',
    branches   => '{"anyOf": [false, %s]}',
    members    => '{"type": "object", "required": ["a"], "properties": {"a": %s}}',
    items      => '{"type": "array", "minItems": 1, "items": %s}');
for my $kind (sort keys %links) {
    my ($narrow, $wide) = map {"chain(10000, '$links{$kind}', '$_')"} '{"const": 1}',
      '{"enum": [1, 2]}';
    answers("schema_validates($narrow, schema_witness($narrow))", "10,000 $kind: a witness");
    answers("schema_includes($narrow, $wide)",                    "10,000 $kind: inclusion");
    answers("schema_counterexample($wide, $narrow) IS NOT NULL",  "10,000 $kind: a counterexample");
}

my %nestings = (
    negations => q{'{"not": {"not": ', '%s', '}}'},
    members   => q{'{"type": "object", "required": ["a"], "properties": {"a": ', '%s', '}}'});
for my $kind (sort keys %nestings) {
    my ($narrow, $wide) = map { sprintf "nested(500, $nestings{$kind})", $_ } '{"const": 1}',
      '{"enum": [1, 2]}';
    answers("schema_validates($narrow, schema_witness($narrow))", "$kind 500 deep: a witness");
    answers("status = 'widened' FROM schema_compare($narrow, $wide)", "$kind 500 deep: inclusion");
    answers("NOT schema_overlaps($narrow, schema_negate($narrow))",   "$kind 500 deep: negation");
}

ask($session, qq{
    CREATE TABLE deep AS SELECT chain(100000, '$links{members}', 'true') AS s;
    SET max_stack_depth = '100kB'});
refuses('schema_witness(s) FROM deep', qr/^54001: .*HINT: .*max_stack_depth/s, 'depth has a limit');
answers("status IN ('too_large', 'satisfiable') AND message ~ 'deep' FROM deep, schema_analyze(s)",
    'which a survey reports in its row');
ask($session, 'RESET max_stack_depth');

my %oversize = (
    'a long array'  => q{'{"type": "array", "minItems": 1e9}'},
    'a long string' => q{'{"type": "string", "minLength": 1e9}'},
    'a long match'  => q{'{"type": "string", "pattern": "a{1000000000}"}'},
    'many members'  => q{'{"type": "object", "minProperties": 1e9}'},
    'a square'      => 'square(100000)',
    'a tree'        => q{chain(100, '{"type": "array", "minItems": 2, "items": %s}', 'true')},
    'a NUL'         => q{'{"type": "string", "pattern": "\\\\x00"}'},
    'a tiny number' => q{'{"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1e-16383}'});
for my $kind (sort keys %oversize) {
    answers("NOT schema_is_empty($oversize{$kind})", "$kind: the verdict stands");
    refuses("schema_witness($oversize{$kind})", qr/^54000: .*jsonb/, "$kind: no witness fits");
}
answers(q{schema_witness(jsonb_build_object('type', 'number', 'exclusiveMinimum', 0,
          'multipleOf', n))::numeric % n = 0 FROM CAST(repeat('7', 100000) AS numeric) n},
    'a multipleOf of 100,000 digits');
answers('is_sane()', 'answers are right at the end');

$session->quit;

sub resident_after_a_sort {
    return $server->safe_psql('postgres', qq{
        DO \$\$ BEGIN $_[0]; END \$\$;
        SET work_mem = '30MB';
        DO \$\$ BEGIN PERFORM md5(n::text) FROM generate_series(1, 50000) n ORDER BY 1; END \$\$;
        SELECT private_kilobytes()});
}
cmp_ok(resident_after_a_sort(q{PERFORM schema_witness('{}')}) - resident_after_a_sort('NULL'),
    '<', 4000, "the library leaves malloc as it is for the server's own work");
done_testing;
