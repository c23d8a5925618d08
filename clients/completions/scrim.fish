complete -c scrim -s c -l config -r -d 'Read this config'
complete -c scrim -l check -d 'Only read the config'
complete -c scrim -l backend -x -a 'auto drm wayland x11 headless'
complete -c scrim -l renderer -x -a 'auto gles2 pixman'
complete -c scrim -l display -x -d 'Add a virtual display'
complete -c scrim -l socket -x -d 'Name of the Wayland socket'
complete -c scrim -s v -l verbose -d 'Log more'
complete -c scrim -s h -l help
complete -c scrim -l version
