# shellcheck shell=bash
# Sourced by the scripts that start servers. It builds the extension and installs it into a
# temporary folder, from which only those servers load it.
#
#   $root     the checkout
#   $sandbox  the folder; $sandbox/server.conf has the settings that every such server needs
#
# JOBS limits the compilers that run at once, and PG_CONFIG chooses the server.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
pg_config=${PG_CONFIG:-pg_config}
PATH=$("$pg_config" --bindir):$PATH

# Nothing in the caller's environment may lead a client to another server.
for variable in $(compgen -e | grep -E '^PG[A-Z]'); do unset "$variable"; done

# The server refuses to run as root.
as_server() {
  if ((EUID == 0)); then
    (cd "$sandbox" && setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups "$@")
  else
    (cd "$sandbox" && "$@")
  fi
}

give_sandbox_to_server() {
  if ((EUID == 0)); then chown -R nobody "$sandbox"; fi
}

remove_sandbox() {
  local pid_file
  while IFS= read -r pid_file; do
    as_server pg_ctl stop --silent --mode=immediate --pgdata="${pid_file%/*}" || true
  done < <(find "$sandbox" -name postmaster.pid)
  rm -rf "$sandbox"
}

sandbox=$(mktemp -d "${TMPDIR:-/tmp}/jsonschema_witness.XXXXXX")
trap remove_sandbox EXIT
trap 'exit 129' HUP
trap 'exit 143' TERM

make -C "$root" --silent --no-print-directory --jobs="${JOBS:-$(nproc)}" install \
  DESTDIR="$sandbox/stage" >&2
# extension_destdir is Debian's addition to the server.
cat >"$sandbox/server.conf" <<EOF
extension_destdir = '$sandbox/stage'
listen_addresses = ''
fsync = off
EOF
