scanner = find_program(dependency('wayland-scanner', native: true).get_variable('wayland_scanner'))
standard = dependency('wayland-protocols', version: '>= 1.41').get_variable('pkgdatadir')

wlr_protocols = dependency('wlr-protocols', required: false)
if wlr_protocols.found()
	wlr = wlr_protocols.get_variable('pkgdatadir')
else
	# Debian ships these files inside a Rust crate.
	wlr = run_command(
		'sh', '-c', 'ls -d /usr/share/cargo/registry/wayland-protocols-wlr-*/wlr-protocols | tail -n 1',
		check: true,
	).stdout().strip()
	assert(wlr != '', 'Install wlr-protocols, or on Debian librust-wayland-protocols-wlr-dev')
endif

# It has no pkg-config file, and installs beside wayland-protocols.
kde = standard / '../plasma-wayland-protocols'

scrim_xml = files('scrim-brightness-v1.xml', 'scrim-effects-v1.xml', 'scrim-virtual-display-v1.xml')
xml = scrim_xml + files(
	'ext-background-effect-v1.xml',
	kde / 'blur.xml',
	'virtual-keyboard-unstable-v1.xml',
	standard / 'stable/linux-dmabuf/linux-dmabuf-v1.xml',
	standard / 'stable/presentation-time/presentation-time.xml',
	standard / 'stable/viewporter/viewporter.xml',
	standard / 'stable/xdg-shell/xdg-shell.xml',
	standard / 'staging/alpha-modifier/alpha-modifier-v1.xml',
	standard / 'stable/tablet/tablet-v2.xml',
	standard / 'staging/content-type/content-type-v1.xml',
	standard / 'staging/cursor-shape/cursor-shape-v1.xml',
	standard / 'staging/ext-workspace/ext-workspace-v1.xml',
	standard / 'staging/linux-drm-syncobj/linux-drm-syncobj-v1.xml',
	standard / 'staging/single-pixel-buffer/single-pixel-buffer-v1.xml',
	standard / 'unstable/pointer-constraints/pointer-constraints-unstable-v1.xml',
	standard / 'unstable/xdg-decoration/xdg-decoration-unstable-v1.xml',
	wlr / 'unstable/wlr-output-power-management-unstable-v1.xml',
	wlr / 'unstable/wlr-layer-shell-unstable-v1.xml',
	wlr / 'unstable/wlr-virtual-pointer-unstable-v1.xml',
)

generated = {'private-code': [], 'server-header': [], 'client-header': []}
suffixes = {'private-code': '-protocol.c', 'server-header': '-protocol.h', 'client-header': '-client-protocol.h'}
foreach file : xml
	foreach kind, suffix : suffixes
		target = custom_target(
			input: file,
			output: '@BASENAME@' + suffix,
			command: [scanner, kind, '@INPUT@', '@OUTPUT@'],
		)
		generated += {kind: generated[kind] + target}
	endforeach
endforeach

wire = static_library('wire', generated['private-code'], dependencies: wayland_client.partial_dependency(compile_args: true))
client_protocols = declare_dependency(sources: generated['client-header'], link_with: wire, dependencies: wayland_client)
server_wire = declare_dependency(sources: generated['server-header'], link_with: wire)

protocols = declare_dependency(
	link_with: static_library(
		'protocols',
		'blur.c',
		'brightness.c',
		'commit_fences.c',
		'effects.c',
		'surface_extension.c',
		'syncobj.c',
		'virtual_display.c',
		'workspace.c',
		dependencies: [server_util, server_wire],
	),
	dependencies: server_wire,
)

install_data(scrim_xml, install_dir: get_option('datadir') / 'scrim/protocols')

import('pkgconfig').generate(
	name: 'scrim-protocols',
	description: 'Wayland protocols of the Scrim compositor',
	version: meson.project_version(),
	dataonly: true,
	variables: {'pkgdatadir': '${pc_sysrootdir}' + get_option('prefix') / get_option('datadir') / 'scrim/protocols'},
)
