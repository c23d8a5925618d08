util = declare_dependency(
	link_with: static_library(
		'util',
		'alloc.c',
		'control_address.c',
		'environment.c',
		'error.c',
		'parse.c',
		'suggest.c',
		'text.c',
		include_directories: top,
		dependencies: math,
	),
	include_directories: top,
	dependencies: math,
)

# The part that needs wlroots, and so is kept out of the clients.
server_util = declare_dependency(
	link_with: static_library('server-util', 'alarm.c', 'format_name.c', 'launcher.c', 'log.c', 'memory_buffer.c', 'region.c', 'request_watch.c', dependencies: [util, wlroots]),
	dependencies: [util, wlroots],
)
