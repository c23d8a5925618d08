complete -c scrim-client -l timeout -x -d 'Longest wait, in seconds'
complete -c scrim-client -s h -l help
complete -c scrim-client -l version
