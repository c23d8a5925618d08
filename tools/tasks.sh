#!/usr/bin/env bash
# What ./dev does, once it is in Debian 13.
set -euo pipefail
top=$(dirname "$(dirname "$(readlink -f "$0")")")
export PYTHONDONTWRITEBYTECODE=1

# configure release|test|fuzz
configure() {
	local folder=$top/.build/$1 options=(-Dwerror=true)
	if [ "$1" = test ]; then
		options+=("-Db_sanitize=address,undefined" -Db_lundef=false -Doptimization=1 -Dtests=enabled)
	elif [ "$1" = fuzz ]; then
		local -x CC=clang
		options=("-Db_sanitize=address,undefined" -Db_lundef=false -Doptimization=0 -Dtests=disabled
			-Dfuzzers=true -Dc_args=-fsanitize=fuzzer-no-link)
	else
		options+=(-Dtests=disabled)
	fi
	[ ! -f "$folder/build.ninja" ] || return 0
	mkdir -p "$top/.build"
	if ! meson setup "${options[@]}" "$folder" "$top" >"$folder.log" 2>&1; then
		cat "$folder.log" >&2
		return 1
	fi
}

# build release|test|fuzz
build() {
	configure "$1"
	if ! ninja -C "$top/.build/$1" -n | grep -q 'no work to do'; then
		echo "==> Building .build/$1" >&2
		if [ -t 2 ]; then ninja -C "$top/.build/$1" >&2; else ninja --quiet -C "$top/.build/$1" >&2; fi
	fi
}

PATH=$top/.build/release/compositor:$top/.build/release/clients:$PATH

task_run() {
	build release
	exec scrim "$@"
}

task_exec() {
	exec "$@"
}

task_demo() {
	build release
	exec "$top/tools/demo.sh" "$top/clients/scrim-client/scenes" "$top/.build/demo"
}

task_test() {
	local suite=
	if [ $# -gt 0 ] && [ "${1#-}" = "$1" ]; then
		suite=$1
		shift
		if [ ! -e "$top/tests/${suite%%::*}" ]; then
			echo "dev: there is no suite '$suite'; ./dev help lists them" >&2
			exit 2
		fi
	fi
	build test
	case $suite in '' | kms* | backports*)
		build release # the guests are emulated, and slow under sanitizers
		ninja --quiet -C "$top/.build/release" tests/scrim-unhooked tests/libgpu-counters.so >&2
		"$top/tools/guests.sh" stable
		"$top/tools/package.sh" --unpacked "$top/.build/installed"
		;;
	esac
	case $suite in backports*) "$top/tools/guests.sh" backports ;; esac
	case $suite in '' | hardening | hardening/test_fuzz*) build fuzz ;; esac
	cd "$top"
	[ -n "$suite" ] || set -- --ignore tests/backports "$@"
	exec python3 -m pytest "tests/$suite" "$@"
}

task_bench() {
	build release
	ninja --quiet -C "$top/.build/release" tests/bench-{client,copy,planner} tests/libgpu-counters.so >&2
	case " $* " in *" gpu "*) "$top/tools/guests.sh" stable ;; esac
	cd "$top/tests"
	exec python3 -m bench "$@"
}

task_lint() {
	cd "$top"
	local c python shell
	mapfile -t c < <(sources '*.[ch]')
	mapfile -t python < <(sources '*.py')
	mapfile -t shell < <(sources '*.sh' && sources '*.bash')
	if [ "${1:-}" = --fix ]; then
		clang-format -i "${c[@]}"
		black --quiet --line-length 100 "${python[@]}"
		return
	fi
	echo "==> clang-format, shellcheck, black, flake8"
	clang-format --dry-run --Werror "${c[@]}"
	shellcheck -x dev .ci/run "${shell[@]}"
	black --quiet --check --diff --line-length 100 "${python[@]}"
	flake8 --max-line-length 100 --extend-ignore E203 "${python[@]}"
	build test
	echo "==> clang-tidy"
	sources '*.c' | xargs -P "$(nproc)" -n 8 clang-tidy --quiet -p .build/test 2>&1 |
		{ grep -v 'warnings\? generated\|^\[.*Processing file' || true; }
	echo "lint: clean"
}

sources() {
	find . -name "$1" -not -path './.*' -not -path './build/*' -not -path './obj-*' | sort
}

task=$1
shift
"task_$task" "$@"
