executable('bench-client', 'bench/client.c', dependencies: [util, client_protocols], build_by_default: false)
executable('bench-planner', 'bench/planner.c', dependencies: compositor, build_by_default: false)

cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
	subdir_done()
endif

foreach name : ['arbiter', 'config', 'deadline', 'planner', 'renderer', 'rows', 'server']
	test(name, executable('test-' + name, 'unit' / name + '.c', dependencies: [compositor, cmocka]))
endforeach

# It is preloaded into the release build, which has no sanitizers.
shared_module(
	'kms-faults',
	'kms/faults.c',
	dependencies: drm,
	override_options: ['b_sanitize=none'],
)

wlcs = dependency('wlcs', required: false)
if wlcs.found()
	shared_module('wlcs', 'wlcs/devices.c', 'wlcs/module.c', dependencies: [compositor, wayland_client, wlcs])
endif
