control = declare_dependency(
	link_with: static_library(
		'control',
		'control/print.c',
		'control/print_report.c',
		'control/remote.c',
		'control/table.c',
		dependencies: [util, png, yyjson],
	),
	dependencies: [util, yyjson],
)

install_subdir('scrim-client/scenes', install_dir: get_option('datadir') / 'scrim')

executable('scrimctl', 'scrimctl/main.c', dependencies: control, install: true)

script_needs = [control, client_protocols, xkbcommon, drm.partial_dependency(compile_args: true)]
script_library = static_library(
	'script',
	'scrim-client/buffer.c',
	'scrim-client/canvas.c',
	'scrim-client/client.c',
	'scrim-client/event_log.c',
	'scrim-client/expect.c',
	'scrim-client/feedback.c',
	'scrim-client/frame.c',
	'scrim-client/properties.c',
	'scrim-client/receiver.c',
	'scrim-client/role.c',
	'scrim-client/script.c',
	'scrim-client/sender.c',
	'scrim-client/surface.c',
	dependencies: script_needs,
)
script = declare_dependency(link_with: script_library, dependencies: script_needs)

executable('scrim-client', 'scrim-client/main.c', dependencies: script, install: true)

subdir('completions')
