# shellcheck shell=bash
_scrim() {
	local words
	case $3 in
	--backend) words="auto drm wayland x11 headless" ;;
	--renderer) words="auto gles2 pixman" ;;
	-c | --config | --display | --socket | --timeout) return ;;
	*) [[ $2 != -* ]] || words=$("$1" --help | grep -o -- '--[a-z]\+') ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -o default -F _scrim scrim scrim-client
