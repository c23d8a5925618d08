# Built only so that the linters see it. docs/brightness.md has the commands for a user.
executable('brighten', 'brighten.c', dependencies: client_protocols, build_by_default: false)

install_data('brighten.c', 'ddc-helper.sh', install_dir: get_option('datadir') / 'scrim/examples')

desktop = get_option('prefix') / get_option('datadir') / 'scrim/examples/desktop'
install_data('desktop/status.sh', 'desktop/waybar.css', install_dir: desktop)
foreach name : ['scrim.ini', 'waybar.jsonc']
	configure_file(input: 'desktop' / name + '.in', output: name, configuration: {'folder': desktop}, install_dir: desktop)
endforeach
