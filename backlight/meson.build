systemd = dependency('libsystemd', 'libelogind', required: get_option('logind'))

backlight_needs = [threads, systemd, udev, yyjson]
backlight_sources = files(
	'arbiter.c',
	'backlight.c',
	'device.c',
	'discovery.c',
	'helper.c',
	'level.c',
	systemd.found() ? 'logind.c' : 'logind_absent.c',
	'ramp.c',
	'state_file.c',
	'sysfs.c',
	'writer.c',
)

backlight = declare_dependency(
	link_with: static_library('backlight', backlight_sources, dependencies: [server_util, backlight_needs]),
)
