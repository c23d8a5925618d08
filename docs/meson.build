scdoc = find_program('scdoc', required: get_option('man-pages'))
if not scdoc.found()
	subdir_done()
endif

foreach page : ['scrim.1', 'scrim.5', 'scrimctl.1', 'scrim-client.1']
	custom_target(
		input: 'man' / page + '.scd',
		output: page,
		command: scdoc,
		feed: true,
		capture: true,
		install: true,
		install_dir: get_option('mandir') / 'man' + page.split('.')[1],
	)
endforeach
