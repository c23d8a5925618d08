# The commands come from the running compositor.
function __scrimctl_next_words
    set -l typed (commandline -opc | string match -v -- --json)[2..]
    set -l count (count $typed)
    for line in (scrimctl help 2>/dev/null | string match -r '^[a-z].*' | string replace -ra '[][]' '')
        set -l usage (string split ' ' -- $line)
        if test $count = 0; or test "$usage[1..$count]" = "$typed"
            string split '|' -- $usage[(math $count + 1)] '' | string match -r -- '^[a-z-]+$'
        end
    end
end

complete -c scrimctl -l json -d 'Print JSON'
complete -c scrimctl -n 'not __fish_seen_subcommand_from screenshot' -f
complete -c scrimctl -a '(__scrimctl_next_words)'
