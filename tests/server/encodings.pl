# Databases that are not in UTF-8: right answers, or an error that names the encoding.
use strict;
use warnings;

use Server;
use Test::More;

my $server = start_server('encodings');
my $session;

sub use_encoding {
    my ($encoding) = @_;
    $session->quit if $session;
    $server->safe_psql('postgres',
        "CREATE DATABASE \"$encoding\" ENCODING '$encoding' TEMPLATE template0");
    prepare_database($server, $encoding);
    $session = open_session($server, $encoding);
    ask($session, "SET client_encoding = 'UTF8'");
}

sub answers { is(ask($session, "SELECT $_[0]"), 't', $_[1]) }

for my $encoding (qw(LATIN1 SQL_ASCII EUC_JP)) {
    use_encoding($encoding);
    answers('is_sane()', "$encoding: ASCII needs no conversion");
    answers(q{schema_validates('{"maxLength": 2, "pattern": "^\\\\u00e9\\\\p{Ll}$"}', '"éü"')},
        "$encoding: strings are code points");
    answers(q{schema_witness('{"type": "string", "pattern": "^\\\\u00e9{2}$"}') = '"éé"'},
        "$encoding: a witness is converted back");
    answers(q{schema_witness(jsonb_build_object('const', s)) = s
              FROM to_jsonb(repeat('aéü', 5000)) s}, "$encoding: so is a long one");

    # Members are ordered by their length in bytes, which puts these differently in each encoding.
    answers(q{schema_validates('{"required": ["éé", "abc", "abcde"]}',
              '{"éé": 1, "abc": 2, "abcde": 3}')}, "$encoding: members are found in an argument");
    answers(q{schema_witness('{"type": "object", "required": ["éé", "abc", "abcde"]}')
              ?& '{éé, abc, abcde}'}, "$encoding: and in a result");
    like(ask($session, q{SELECT schema_witness('{"properties": {"é": {"type": 1}}}')}),
        qr{^22023: .*"/properties/é/type"}s, "$encoding: an error quotes the schema");

    my $emoji = q{'{"type": "string", "pattern": "^\\\\u{1F600}$"}'};
    answers("NOT schema_is_empty($emoji)", "$encoding: a verdict is about all documents");
    next if $encoding eq 'SQL_ASCII';
    like(ask($session, "SELECT schema_witness($emoji)"),
        qr/^22P05: .*"$encoding"/, "$encoding: a witness that cannot be held");
    answers("status = 'satisfiable' AND witness IS NULL AND message ~ '$encoding'
             FROM schema_analyze($emoji)", "$encoding: does not end a survey");
}

$session->quit;
$session = open_session($server, 'SQL_ASCII');
my $not_utf8 = q{jsonb_build_object('const', E'caf\\xe9')};
like(ask($session, "SELECT schema_includes('{}', $not_utf8)"),
    qr/^22P05: .*"SQL_ASCII".*"superschema"/s, 'bytes that are not UTF-8 are refused');
answers("status = 'unsupported' AND message ~ 'SQL_ASCII' FROM schema_analyze($not_utf8)",
    'and do not end a survey');

$session->quit;
done_testing;
