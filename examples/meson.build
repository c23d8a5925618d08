# Built only so that the linters see it. docs/brightness.md has the commands for a user.
executable('brighten', 'brighten.c', dependencies: client_protocols, build_by_default: false)

install_data('brighten.c', 'ddc-helper.sh', install_dir: get_option('datadir') / 'scrim/examples')
