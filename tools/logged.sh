# shellcheck shell=bash
# logged COMMAND...: shows the output only of a failure. It is kept in the folder $work.
logged() {
	"$@" >"${work:?}/log" 2>&1 || { cat "$work/log" >&2 && false; }
}
