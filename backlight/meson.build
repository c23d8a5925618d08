backlight = declare_dependency(
	link_with: static_library(
		'backlight',
		'arbiter.c',
		'backlight.c',
		'level.c',
		'sysfs.c',
		'writer.c',
		dependencies: [server_util, threads],
	),
)
