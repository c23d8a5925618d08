share = get_option('datadir')
install_data(
	'scrim.bash',
	'scrim.bash',
	'scrimctl.bash',
	rename: ['scrim', 'scrim-client', 'scrimctl'],
	install_dir: share / 'bash-completion/completions',
)
install_data('_scrim', install_dir: share / 'zsh/site-functions')
install_data('scrim.fish', 'scrimctl.fish', 'scrim-client.fish', install_dir: share / 'fish/vendor_completions.d')
