# Constraints, generated columns and indexes that call the extension survive pg_dump and restore,
# which run with an empty search_path.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Server;
use Test::More;

my $server = start_server('restore');
$server->safe_psql('postgres', "CREATE DATABASE $_") for qw(original from_script from_archive);
$server->safe_psql('original', <<'SQL');
CREATE SCHEMA first_home;
CREATE EXTENSION jsonschema_witness SCHEMA first_home;
CREATE TABLE versions (
  id int PRIMARY KEY,
  old jsonb CHECK (NOT first_home.schema_is_empty(old)),
  new jsonb,
  example jsonb GENERATED ALWAYS AS (first_home.schema_witness(new)) STORED,
  CHECK (first_home.schema_includes(old, new, '{"draft": "7"}')));
CREATE INDEX by_witness ON versions (first_home.schema_witness(old));
CREATE SCHEMA tools;
ALTER EXTENSION jsonschema_witness SET SCHEMA tools;
INSERT INTO versions
  SELECT n, jsonb_build_object('const', n), jsonb_build_object('type', 'integer', 'minimum', n / 2)
    FROM generate_series(1, 200) n;
SQL

my $folder = PostgreSQL::Test::Utils::tempdir;
$server->command_ok([ 'pg_dump', "--file=$folder/script", 'original' ], 'dump as a script');
$server->command_ok(
    [ 'psql', '-X', '--set=ON_ERROR_STOP=1', "--file=$folder/script", 'from_script' ],
    'restore the script');
$server->command_ok([ 'pg_dump', '--format=custom', "--file=$folder/archive", 'original' ],
    'dump as an archive');
$server->command_ok(
    [ 'pg_restore', '--exit-on-error', '--jobs=2', '--dbname=from_archive', "$folder/archive" ],
    'restore the archive');

my $rows = 'SELECT * FROM public.versions ORDER BY id';
for my $database (qw(from_script from_archive)) {
    my $session = open_session($server, $database);
    ask($session, "SET search_path = ''; SET enable_seqscan = off");
    is(ask($session, $rows), $server->safe_psql('original', $rows), "$database: the same rows");
    like(ask($session, q{INSERT INTO public.versions VALUES (0, '{}', '{"type": "null"}')}),
        qr/^23514/, "$database: the constraint rejects a breaking change");

    my $lookup = "SELECT id FROM public.versions WHERE tools.schema_witness(old) = '42'";
    like(ask($session, "EXPLAIN $lookup"), qr/by_witness/, "$database: the index is used");
    is(ask($session, $lookup), '42', "$database: and finds the row");
    is(ask($session, 'VACUUM (FULL, ANALYZE) public.versions; REINDEX TABLE public.versions'),
        '', "$database: maintenance works");
    $session->quit;
}

# The bounds past which a result warns are those of the server's parser.
my $session = open_session($server);

sub warns {
    $session->query("SELECT schema_witness($_[0]) IS NULL");
    my $messages = $session->{stderr};
    $session->{stderr} = '';
    die $messages if $messages =~ /ERROR/;
    return $messages =~ /WARNING: +01000: .*restore/ ? 1 : 0;
}

my $link = '{"type": "object", "required": ["a"], "properties": {"a": %s}}';
ok(!warns("chain(10000, '$link', 'true')"), '10,000 levels give no warning');
is(ask($session, "SELECT w::text::jsonb = w FROM schema_witness(chain(10000, '$link', 'true')) w"),
    't', 'and can be read back');
ok(warns("chain(10001, '$link', 'true')"), 'one more warns');
ok(warns(q{'{"type": "array", "minItems": 16777217}'}), 'so does one item more than 2^24');
like(ask($session, q{SELECT ('[' || repeat('"",', 16777216) || '""]')::jsonb IS NULL}),
    qr/alloc/, 'which the parser cannot take');
$session->quit;

done_testing;
