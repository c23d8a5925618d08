executable('bench-client', 'bench/client.c', dependencies: [util, client_protocols], build_by_default: false)
executable('bench-copy', 'bench/copy.c', dependencies: util, build_by_default: false)
executable('bench-planner', 'bench/planner.c', dependencies: compositor, build_by_default: false)
shared_module('gpu-counters', 'bench/counters.c', dependencies: drm, override_options: ['b_sanitize=none'], build_by_default: false)

# wlroots cannot see this one's KMS hook.
executable(
	'scrim-unhooked',
	'../compositor/main.c',
	dependencies: compositor,
	link_args: '-Wl,--exclude-libs=ALL',
	build_by_default: false,
)

if get_option('fuzzers')
	foreach name, needs : {'command': compositor, 'config': compositor, 'script': script}
		executable('fuzz-' + name, 'fuzz' / name + '.c', dependencies: needs, link_args: '-fsanitize=fuzzer')
	endforeach
endif

cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
	subdir_done()
endif

foreach name : ['ambient', 'arbiter', 'assignment', 'bindings', 'config', 'deadline', 'planner', 'policy', 'renderer', 'rows', 'server', 'sharing']
	program = executable('test-' + name, 'unit' / name + '.c', dependencies: [compositor, cmocka])
	# That one needs scrim-client and a runtime folder, which ./dev test gives it.
	if name != 'server'
		test(name, program)
	endif
endforeach

# What follows is for ./dev test alone.
if not get_option('b_sanitize').contains('address')
	subdir_done()
endif

# TSan cannot be mixed with the other sanitizers, so this takes the sources and not the libraries.
executable(
	'writer-race',
	'hardening/writer_race.c',
	backlight_sources,
	files('../util/alloc.c', '../util/error.c', '../util/launcher.c', '../util/parse.c'),
	include_directories: top,
	dependencies: [backlight_needs, wlroots],
	c_args: '-fsanitize=thread',
	link_args: '-fsanitize=thread',
	override_options: ['b_sanitize=none'],
)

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
