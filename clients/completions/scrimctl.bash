# shellcheck shell=bash
# The commands come from the running compositor.
_scrimctl() {
	local typed=() word words
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[ "$word" = --json ] || typed+=("$word")
	done
	words=$(scrimctl help 2>/dev/null | awk -v typed="${typed[*]}" -v n="${#typed[@]}" '
		/^[a-z]/ && (n == 0 || index($0, typed " ") == 1) {
			gsub(/[][]/, "")
			count = split($(n + 1), choices, "|")
			for (i = 1; i <= count; i++) if (choices[i] ~ /^[a-z-]+$/) print choices[i]
		}')
	mapfile -t COMPREPLY < <(compgen -W "$words --json" -- "${COMP_WORDS[COMP_CWORD]}")
}
complete -o default -F _scrimctl scrimctl
