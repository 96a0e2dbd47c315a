# Databases that are not in UTF-8: right answers, or an error that names the encoding.
use strict;
use warnings;

use Server;
use Test::More;

my $server = start_server('encodings');
my $session;

# In each encoding a character comes back as it went in, or is refused. Some of the code points are
# those on which the tables of East Asian encodings are known to disagree. Prints how many of the
# code points came back, and how many of the database's own characters.
my $round_trips = <<'SQL';
CREATE FUNCTION code_point_returns(point int) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  s jsonb := jsonb_build_object('type', 'string', 'pattern', '^\u{' || to_hex(point) || '}$');
  w jsonb;
BEGIN
  w := schema_witness(s);
  ASSERT schema_validates(s, w), point;
  PERFORM convert_from(textsend(w::text), getdatabaseencoding());  -- as a restore checks it
  RETURN true;
EXCEPTION WHEN untranslatable_character THEN
  ASSERT w IS NULL, point;
  RETURN false;
END $$;
CREATE FUNCTION character_returns(bytes bytea) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  value jsonb;
BEGIN
  BEGIN
    value := to_jsonb(convert_from(bytes, getdatabaseencoding()));
    PERFORM convert_from(convert_to(value #>> '{}', 'UTF8'), 'UTF8');
  EXCEPTION WHEN untranslatable_character OR character_not_in_repertoire OR undefined_function THEN
    RETURN false;
  END;
  ASSERT schema_witness(jsonb_build_object('const', value)) = value, bytes;
  RETURN true;
END $$;
SELECT count(*) FILTER (WHERE code_point_returns(point)) FROM (
  SELECT generate_series(128, 255) UNION SELECT generate_series(256, 55000, 499) UNION
  SELECT unnest('{713, 8212, 8213, 8214, 8254, 8722, 8741, 12316, 12442, 65374, 65508}'::int[])
) points(point);
SELECT count(*) FILTER (WHERE character_returns(decode(to_hex(code), 'hex'))) FROM (
  SELECT generate_series(128, 255) UNION SELECT generate_series(41377, 44543, 7) UNION
  SELECT generate_series(49792, 49855)
) codes(code);
SQL

my $encodings = q{SELECT pg_encoding_to_char(n) FROM generate_series(0, pg_char_to_encoding('KOI8U')) n};
for my $encoding (split /\n/, $server->safe_psql('postgres', $encodings)) {
    $server->safe_psql('postgres',
        "CREATE DATABASE \"$encoding\" ENCODING '$encoding' TEMPLATE template0 STRATEGY file_copy");
    prepare_database($server, $encoding);
    # MULE_INTERNAL has no conversion to Unicode.
    like($server->safe_psql($encoding, $round_trips),
        $encoding eq 'MULE_INTERNAL' ? qr/^0\n0$/ : qr/^[1-9]\d*\n[1-9]\d*$/, "$encoding: round trips");
}

sub use_encoding {
    my ($encoding) = @_;
    $session->quit if $session;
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

    answers(q{schema_parse('é: [ü]') = '{"é": ["ü"]}'}, "$encoding: a text is parsed");
    answers(q{array_agg(schema_validates(jsonb_build_object('const', c), '"é"') ORDER BY n)
              = '{t, t, f, t}' FROM unnest('{é, é, ü, é}'::text[]) WITH ORDINALITY u(c, n)},
        "$encoding: a converted schema is kept only while it repeats");

    my $emoji = q{'{"type": "string", "pattern": "^\\\\u{1F600}$"}'};
    answers("NOT schema_is_empty($emoji)", "$encoding: a verdict is about all documents");
    next if $encoding eq 'SQL_ASCII';
    like(ask($session, "SELECT schema_witness($emoji)"),
        qr/^22P05: .*"$encoding"/, "$encoding: a witness that cannot be held");
    answers("status = 'satisfiable' AND witness IS NULL AND message ~ '$encoding'
             FROM schema_analyze($emoji)", "$encoding: does not end a survey");
}

sub refuses { like(ask($session, "SELECT $_[0]"), qr/^22P05/, $_[1]) }

use_encoding('EUC_JP');
my ($usual, $variant) = (q{E'\xa2\xe2'::text}, q{E'\xad\xf0'::text});
refuses(q{schema_witness('{"type": "string", "pattern": "^\\\\u00a6$"}')},
    'a character that comes back as another is not returned');
refuses(qq{schema_validates('{"maxProperties": 1}', jsonb_build_object($usual, 1, $variant, 2))},
    'two spellings of a character do not merge in a document');
refuses(qq{schema_validates(jsonb_build_object('propertyNames', jsonb_build_object('const', $usual)),
                            jsonb_build_object($variant, 1))}, 'or across arguments');
answers(qq{schema_validates('{"pattern": "^\\\\u2252\$"}', to_jsonb($variant))},
    'either spelling alone is read');
answers(qq{w = to_jsonb($variant)
           FROM schema_witnesses(jsonb_build_object('const', $variant), 2) w}, 'and returned');

use_encoding('EUC_JIS_2004');
answers(q{bool_and(schema_witness(jsonb_build_object('const', s)) = s)
          FROM unnest('{83, 84, 85, 21843, 21844, 21845}'::int[]) n,
               to_jsonb(repeat('あ', n) || E'\xa4\xf7') s}, 'a pair of code points is never parted');
refuses(q{schema_witness('{"type": "string", "pattern": "^\\\\u0080$"}')},
    'no invalid byte is returned');

$session->quit;
$session = open_session($server, 'SQL_ASCII');
my $not_utf8 = q{jsonb_build_object('const', E'caf\\xe9')};
like(ask($session, "SELECT schema_includes('{}', $not_utf8)"),
    qr/^22P05: .*"SQL_ASCII".*"superschema"/s, 'bytes that are not UTF-8 are refused');
answers("status = 'unsupported' AND message ~ 'SQL_ASCII' FROM schema_analyze($not_utf8)",
    'and do not end a survey');

$session->quit;
done_testing;
