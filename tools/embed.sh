#!/bin/sh
# embed.sh FILE: prints FILE as a C string. The name of a.b becomes a_b.
set -eu
printf 'static const char %s[] =\n' "$(basename "$1" | tr '.-' '__')"
sed -e 's/[\\"]/\\&/g' -e 's/^/\t"/' -e 's/$/\\n"/' "$1"
echo ';'
