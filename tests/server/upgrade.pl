# The two ways from an earlier release: ALTER EXTENSION, and restoring its dump. Both must keep what
# the user stored, and end in the catalog of a new install.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $server = start_server('upgrade');
$server->safe_psql('postgres', "CREATE DATABASE $_") for qw(installed updated restored);

sub run { $server->safe_psql($_[0], "SET client_min_messages = error; $_[1]") }

# Every column of pg_proc that holds no OID of ours, and what each member depends on.
my $catalog = q{
    SET search_path = '';
    SELECT extversion, extrelocatable, obj_description(oid, 'pg_extension')
      FROM pg_extension WHERE extname = 'jsonschema_witness';
    SELECT pg_describe_object(classid, objid, objsubid), pg_get_function_arguments(p.oid),
           to_jsonb(p) - '{oid, pronamespace, proargdefaults}'::text[], obj_description(objid),
           ARRAY(SELECT pg_describe_object(o.refclassid, o.refobjid, o.refobjsubid) || o.deptype::text
                   FROM pg_depend o WHERE (o.classid, o.objid) = (d.classid, d.objid) ORDER BY 1)
      FROM pg_depend d LEFT JOIN pg_proc p ON p.oid = objid
     WHERE deptype = 'e'
       AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'jsonschema_witness')
     ORDER BY 1};

# A user's function may have the name of any of ours.
my $overloads = $server->safe_psql('postgres', q{
    SELECT string_agg(DISTINCT format('CREATE FUNCTION tools.%I(int, int) RETURNS int RETURN 1;',
                                      proname), '')
      FROM pg_proc WHERE proname ~ '^schema_' AND pronamespace = 'public'::regnamespace});
run('installed', "CREATE SCHEMA tools; $overloads CREATE EXTENSION jsonschema_witness SCHEMA tools");
my $installed = run('installed', $catalog);
like($installed, qr/schema_diff\(jsonb.*schema_parse\(bytea/s, 'it installs beside overloads');

# As release 0.1.0 itself printed it.
my $stored = q{
    SELECT id, own, change, lost, counterexample, has_algebra, bundled, is_same
      FROM verdicts JOIN versions USING (id) ORDER BY id;
    TABLE details; SELECT count(*) FROM orders; SELECT forget(); SELECT entries FROM cache};
my $printed = <<'END' =~ s/\n\z//r;
1|satisfiable|widened|||t|t|f
2|satisfiable|widened|||t|t|f
3|satisfiable|equivalent|||t|t|t
4|satisfiable|widened|||t|t|f
5|satisfiable|equivalent|||t|t|t
0|0|/minimum|3
2

0
END

run('updated', slurp_file('stored-0.1.0.sql'));
isnt(run('updated', $catalog), $installed, 'the old script makes another catalog');
is(run('updated', $stored), $printed, 'which works with the new library');
run('updated', "$overloads ALTER EXTENSION jsonschema_witness UPDATE");
run('restored', slurp_file('dump-0.1.0.sql'));

for my $database (qw(updated restored)) {
    is(run($database, $catalog), $installed, "$database: the catalog of a new install");
    is(run($database, $stored),  $printed,   "$database: the views give what they gave");

    my $session = open_session($server, $database);
    like(ask($session, q{INSERT INTO versions VALUES (0, '{}', '{"type": "null"}')}),
        qr/^23514: .*"compatible"/, "$database: a constraint holds");
    like(ask($session, q{SELECT 'false'::usable_schema}), qr/^23514/, "$database: and the domain");
    is(ask($session, q{INSERT INTO versions VALUES (0, '{}', 'true') RETURNING is_same}),
        't', "$database: the column is generated");

    ask($session, 'SET enable_seqscan = off');
    my $lookup = q{SELECT id FROM versions WHERE tools.schema_validates(new, 'null') ORDER BY id + 0};
    like(ask($session, "EXPLAIN $lookup"), qr/by_nullability/, "$database: the index is used");
    is(ask($session, $lookup), "0\n1\n5", "$database: and finds the rows");

    is(ask($session, q{
        SELECT tools.schema_assert_valid(s, '1'), tools.schema_assert_compatible(s, 'true'),
               tools.schema_simplify(s) -> 'minimum', tools.schema_parse('\x31'::bytea),
               (SELECT role FROM tools.schema_components(s)),
               (SELECT impact FROM tools.schema_changes(s, '{"minimum": 2}'))
          FROM tools.schema_parse('minimum: 1') s}),
        't|t|1|1|definition|breaking', "$database: the new functions are there");
    $session->quit;
}

done_testing;
