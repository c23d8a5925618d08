backlight = declare_dependency(
	link_with: static_library(
		'backlight',
		'arbiter.c',
		'backlight.c',
		'device.c',
		'discovery.c',
		'helper.c',
		'level.c',
		'logind.c',
		'ramp.c',
		'state_file.c',
		'sysfs.c',
		'writer.c',
		dependencies: [server_util, threads, systemd, udev, yyjson],
	),
)
