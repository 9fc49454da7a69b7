# shellcheck shell=sh disable=SC2154
# One run on a node. The lines above set home, array, index, file_wait and limit (0 for none), and
# the arguments: the run's folder, the number of files in it, and the outputs to report on.
folder=$home/$1 files=$2
shift 2

# The shared file system may show the folder late. If another task owns it by now, this one gives up.
waited=0
until [ "$(cat "$folder/rmlkit-task")" = "1 $array $index" ] &&
  [ "$(find "$folder" ! -type d | wc -l)" -ge "$files" ]; do
  [ "$waited" -lt "$file_wait" ] || exit 1
  sleep 1
  waited=$((waited + 1))
done
cd "$folder" || exit

timeout -k 2 "$limit" sh ./rmlkit-run.sh >>rmlkit.log 2>&1 </dev/null
status=$?
report=$status
for output; do
  if [ -f "$output" ]; then report="$report $(wc -c <"$output")"; else report="$report -1"; fi
done
echo "$report end" >rmlkit-exit
exit "$status"
