#!/bin/sh
# Puts busplanner into this user's menu, and lets it open .busplan files. The folder stays where it
# is. With --remove, takes that back.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/busplanner.desktop
kind=$data/mime/packages/busplanner.xml
icon=$data/icons/hicolor/scalable/apps/busplanner.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$kind" "$icon"
else
    mkdir -p "${entry%/*}" "${kind%/*}" "${icon%/*}"
    cp -f "$here/busplanner.xml" "$kind"
    cp -f "$here/busplanner.svg" "$icon"
    # A desktop entry unescapes its values once, and the quoted command once more.
    program=$(printf '%s' "$here/busplanner" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/busplanner.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
fi
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo Done.
