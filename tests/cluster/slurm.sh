#!/usr/bin/env bash
# Runs both job scripts under a real Slurm of one node, and compares their results with a serial run.
# That Slurm has its own network, key and folder, so it cannot meet one that the machine already has.
#
# Usage, as root: tests/cluster/slurm.sh      (about three minutes)
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

if [[ ${1:-} != inside ]]; then
  bash jobs/setup.sh build slurm
  bash jobs/build.sh marzipan
  exec unshare --net --uts bash tests/cluster/slurm.sh inside
fi

readonly root=$PWD
export MARZIPAN=$root/build/marzipan
work=$(mktemp --directory)
daemons=()
trap 'scancel --me || true; kill "${daemons[@]}"; wait; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

fail() {
  echo "error: $1" >&2
  tail --lines=20 ./*.out ./*.log >&2
  exit 1
}

# Usage: await SECONDS COMMAND...
await() {
  local deadline=$((SECONDS + $1))
  until "${@:2}"; do
    ((SECONDS < deadline)) || fail "timed out waiting for: ${*:2}"
    sleep 1
  done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }

# Slurm holds a requeued job for two minutes, which a test need not sit through.
queue_is_empty() {
  local job
  for job in $(squeue --noheader --states=pending --format='%i %r' | sed -n 's/ BeginTime//p'); do
    sleep 3 # for the last step to be cleared away
    scontrol update "JobId=$job" StartTime=now
  done
  [[ -z $(squeue --noheader) ]]
}

start_slurm() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo
  mungekey --create --keyfile="$work/munge.key"
  munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" &>munge.log &
  daemons+=($!)
  await 10 test -S munge.socket

  export SLURM_CONF=$work/slurm.conf
  mkdir state spool
  cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost CPUs=4
PartitionName=all Nodes=localhost Default=YES
CONF
  slurmctld -D &>slurmctld.log &
  daemons+=($!)
  slurmd -D &>slurmd.log &
  daemons+=($!)
  await 60 node_is_idle
}

cat >study.toml <<STUDY
inputs = ['$root/data/denmark.csv']
windows = [{ ages = "40:80", years = "1992:2012" }]
methods = ["l1", "marcip1"]
folds = 40
STUDY
"$MARZIPAN" sweep study.toml -o serial.h5 --quiet
start_slurm

# The margin leaves each turn of the job a few seconds.
MARZIPAN_MARGIN=295 sbatch --ntasks=2 --cpus-per-task=2 --time=5 --output=hybrid.out \
  "$root/jobs/sweep.sbatch" study.toml hybrid.h5
await 600 queue_is_empty
grep --quiet "Running on 2 ranks of 2 threads" hybrid.out || fail "the job did not get its ranks and threads"
grep --quiet "Stopped early" hybrid.out || fail "the job never had to requeue itself"
cmp serial.h5 hybrid.h5 || fail "the hybrid job's result differs"
echo "The hybrid job requeued itself $(grep --count "Stopped early" hybrid.out) times, and matches."

array() {
  sbatch --array="$1" --cpus-per-task=2 --output=array-%a.out "$root/jobs/sweep-array.sbatch" study.toml array.h5
  await 600 queue_is_empty
  cmp serial.h5 array.h5 || fail "the result of the array $1 differs"
}
array 0-3
rm array.h5 array.h5.part-{2,4}-of-4.journal
array 1,3
echo "The array's four parts merged and match, and so they do when two are submitted again."

fit=("$MARZIPAN" smooth "$root/data/denmark.csv" --ages 60:71 --years 1990:1999 --solver petsc --quiet)
for mpi in none pmi2 pmix; do
  srun --mpi="$mpi" --ntasks=1 "${fit[@]}" -o "$mpi.csv" || fail "a serial petsc failed under --mpi=$mpi"
done
echo "A serial petsc runs inside a step."

printf '%s\n' "0-1 ${fit[*]} --sex male -o male.csv" "2 ${fit[*]} --sex female -o female.csv" >ranks.conf
srun --mpi=pmix --ntasks=3 --multi-prog ranks.conf || fail "ranks with different commands failed"
for sex in male female; do
  [[ $(grep --count ",$sex," "$sex.csv") == 120 ]] || fail "$sex.csv is not that sex's fit"
done
echo "Ranks with different commands each did their own."
