# Sourced by a script that runs a server of its own. It gets a `folder` and a free `port`, and the
# server and the folder go when it ends.
folder=$(mktemp -d)
pid=
trap '[ -z "$pid" ] || { kill "$pid" && wait "$pid"; } || true; rm -rf "$folder"' EXIT

port=$(node -e "
  const probe = require('node:net').createServer().listen(0, '127.0.0.1', () => {
    process.stdout.write(String(probe.address().port));
    probe.close();
  });")

fail_with_log() {
  cat "$folder/log" >&2
  exit 1
}

# start_server WORDS COMMAND... returns once the server has logged the words.
start_server() {
  "${@:2}" 2>"$folder/log" &
  pid=$!
  until grep -qs "$1" "$folder/log"; do
    kill -0 "$pid" 2>/dev/null || { pid= && fail_with_log; }
    sleep 0.1
  done
}
