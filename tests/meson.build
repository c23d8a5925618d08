cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
	subdir_done()
endif

foreach name : ['arbiter', 'config', 'planner', 'renderer', 'server']
	test(name, executable('test-' + name, 'unit' / name + '.c', dependencies: [compositor, cmocka]))
endforeach

# It is preloaded into the release build, which has no sanitizers.
shared_module(
	'kms-faults',
	'kms/faults.c',
	dependencies: drm,
	override_options: ['b_sanitize=none'],
)
