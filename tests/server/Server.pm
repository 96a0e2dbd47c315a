# What the server tests share: clusters with the extension, and sessions that survive errors.
package Server;

use strict;
use warnings;

use Exporter 'import';
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;

our @EXPORT = qw(start_server prepare_database open_session ask);

# The port only names a socket in the test's own folder.
my $next_port = 5432;

sub start_server {
    my ($name) = @_;
    my $server = PostgreSQL::Test::Cluster->new($name, port => $next_port++);
    $server->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
    $server->append_conf('postgresql.conf', 'log_statement = none');
    $server->start;
    prepare_database($server, 'postgres');
    return $server;
}

sub prepare_database {
    my ($server, $database) = @_;
    $server->safe_psql($database,
        'CREATE EXTENSION jsonschema_witness;' . slurp_file('fixtures.sql'));
}

sub open_session {
    my ($server, $database) = @_;
    my $session = $server->background_psql($database // 'postgres',
        on_error_stop => 0, extra_params => ['--set=VERBOSITY=verbose']);
    $session->set_query_timer_restart;
    return $session;
}

# The output, or else the error: "SQLSTATE: message", then its other lines.
sub ask {
    my ($session, $sql) = @_;
    my $output = $session->query($sql);
    my $error  = $session->{stderr};
    $session->{stderr} = '';
    return $error =~ /ERROR:  (.*?)\s*(?:^LOCATION:|\z)/ms ? $1 : $output;
}

1;
