# shellcheck shell=sh
# Reads "started PID" and "ended PID" from rmlkit. Each PID leads a session and a process group.
# The input ends when rmlkit does, however it dies; the sessions that remain are then ended, and so
# is any process whose environment holds the mark, $1. After "done", nothing remains.
trap '' HUP INT QUIT TERM
cd /
mark=$1
family=' '
while read -r news pid; do
  if [ "$news" = "done" ]; then
    exit 0
  elif [ "$news" = started ]; then
    family="$family$pid "
  else
    kill -KILL "-$pid"
    case $family in
      *" $pid "*) family="${family%%" $pid "*} ${family#*" $pid "}" ;;
    esac
  fi
done
leaders=$family

# Adds the children of the family and the members of its sessions, where Linux lists them.
gather() {
  # shellcheck disable=SC2013 # these paths hold no blanks
  for marked in $(grep -l -e "$mark" /proc/[0-9]*/environ); do
    marked=${marked#/proc/}
    family="$family${marked%/environ} "
  done
  grown=yes
  while [ -n "$grown" ]; do
    grown=
    for stat in /proc/[0-9]*/stat; do
      read -r line <"$stat" || continue
      pid=${line%% *}
      # shellcheck disable=SC2086 # the state, the parent, the group and the session
      set -- ${line##*) }
      case $family in
        *" $pid "*) ;;
        *" $2 "* | *" $4 "*) family="$family$pid " grown=yes ;;
      esac
    done
  done
}

for signal in TERM KILL; do
  gather
  for pid in $family; do kill "-$signal" "$pid"; done
  if [ "$signal" = TERM ]; then sleep 0.5; fi
done
for pid in $leaders; do kill -KILL "-$pid"; done
