# Debian's inih lets a program lift the limit of 200 bytes a line.
has_max_line = cc.has_header_symbol('ini.h', 'ini_max_line', dependencies: inih)

config = declare_dependency(
	link_with: static_library(
		'config',
		'bindings.c',
		'file.c',
		'keymap.c',
		'keys.c',
		'matching.c',
		'parser.c',
		'sections.c',
		'text.c',
		embed.process('scrim.ini'),
		c_args: '-DHAVE_INI_MAX_LINE=@0@'.format(has_max_line.to_int()),
		dependencies: [util, inih, xkbcommon],
	),
)

install_data('scrim.ini', install_dir: sysconfdir / 'xdg/scrim')
install_data('scrim.desktop', install_dir: get_option('datadir') / 'wayland-sessions')
install_data('scrim-session.target', install_dir: 'lib/systemd/user')
install_data('scrim-portals.conf', install_dir: get_option('datadir') / 'xdg-desktop-portal')
