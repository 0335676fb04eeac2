#!/bin/sh
# Copies the studies from an earlier release's volume into the present one. It runs in the container.
set -eu
old="${1:?the folder where the earlier volume is mounted}"
new="${PEAKPLAN_DATA:?}"
if [ ! -f "$old/studies.sqlite3" ]; then
    echo "That volume holds no studies. Check its name with: docker volume ls" >&2
    exit 1
fi
if [ -e "$new/studies.sqlite3" ]; then
    echo "The present volume already has a database, so nothing was copied." >&2
    echo "To replace it, use: peakplan restore" >&2
    exit 1
fi
# The database comes last and by a rename, so that a copy that was cut short can be run again.
for file in "$old"/studies.sqlite3-*; do
    if [ -f "$file" ]; then cp "$file" "$new"; fi
done
cp "$old/studies.sqlite3" "$new/studies.partial"
cmp "$old/studies.sqlite3" "$new/studies.partial"
mv "$new/studies.partial" "$new/studies.sqlite3"
echo "The studies were copied. The earlier volume is unchanged."
