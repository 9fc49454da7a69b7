#!/usr/bin/env bash
# Starts a one-node Slurm, runs studies through it, and stops it. It needs root.
# SUITE names the file of tests in studies/; slurm by default.
#
# The cluster gets namespaces of its own: its network is a private loopback device, and when this
# script ends, however it does, so does every daemon and job.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [ "${1:-}" != --inside ]; then
  "${RMLKIT:-./rmlkit}" --version # Any build needs the machine's network.
  exec unshare --net --uts --pid --mount-proc --fork --kill-child bash .ci/checks/slurm.sh --inside "$@"
fi
shift
ip link set lo up
# Slurm resolves no name on a machine whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost

home=$(mktemp -d)
chmod 755 "$home"
mkdir "$home/state" "$home/spool"
daemons=()
stop() {
  local status=$?
  [ "$status" = 0 ] || tail -n 20 "$home"/*.log
  kill "${daemons[@]}" || true
  wait
  rm -rf "$home"
}
trap stop EXIT

export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=2
MaxArraySize=6
NodeName=localhost NodeAddr=127.0.0.1 CPUs=16 RealMemory=4000
PartitionName=test Nodes=localhost Default=YES
PartitionName=short Nodes=localhost MaxTime=5
END

(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
/usr/sbin/munged --foreground --socket="$home/munge.socket" --key-file="$home/munge.key" \
  --pid-file="$home/munge.pid" --seed-file="$home/munge.seed" >"$home/munged.log" 2>&1 &
daemons+=($!)

# eventually COMMAND...: waits up to a minute for it to succeed.
eventually() {
  local deadline=$((SECONDS + 60))
  while [ "$SECONDS" -lt "$deadline" ]; do
    if "$@"; then return; fi
    sleep 0.2
  done
  echo "Waited in vain for: $*" >&2
  return 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

eventually test -S "$home/munge.socket"
for daemon in slurmctld slurmd; do
  "/usr/sbin/$daemon" -D >"$home/$daemon.log" 2>&1 &
  daemons+=($!)
done
eventually node_is_idle

python3 -B ".ci/checks/studies/${SUITE:-slurm}.py" -v "$@"
