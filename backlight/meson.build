systemd = dependency('libsystemd', 'libelogind', required: get_option('logind'))

backlight_needs = [threads, systemd, udev, yyjson]
backlight_sources = files(
	'ambient.c',
	'arbiter.c',
	'backlight.c',
	'base.c',
	'device.c',
	'discovery.c',
	'folder_watch.c',
	'helper.c',
	'level.c',
	'ramp.c',
	'state_file.c',
	'sysfs.c',
	'writer.c',
)
if systemd.found()
	backlight_sources += files('light_sensor.c', 'logind.c', 'system_bus.c')
else
	backlight_sources += files('light_sensor_absent.c', 'logind_absent.c')
endif

backlight = declare_dependency(
	link_with: static_library('backlight', backlight_sources, dependencies: [server_util, backlight_needs]),
)
