#!/usr/bin/env bash
# What the job scripts ask of srun, with stand-ins for Slurm's commands. slurm.sh has the real ones.
set -euo pipefail
jobs=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../../jobs")
work=$(mktemp --directory)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat >srun <<'STAND_IN'
#!/bin/sh
if [ "$1" = --mpi=list ]; then echo "$PLUGINS"; else echo "$@"; fi
STAND_IN
cat >scontrol <<'STAND_IN'
#!/bin/sh
if [ "$1" = show ]; then echo "MpiDefault              = $DEFAULT"; fi
STAND_IN
ln -s /bin/true squeue
chmod +x srun scontrol
export PATH=$work:$PATH SLURM_JOB_ID=1
unset SLURM_MPI_TYPE

# Usage: expect WORDS COMMAND...
expect() {
  local said
  said=$("${@:2}" 2>&1) || true
  [[ $said == *"$1"* ]] && return
  echo "error: expected '$1' from ${*:2}, and got: $said" >&2
  exit 1
}

# Usage: member ID FIRST LAST COUNT [STEP]
member() {
  SLURM_ARRAY_TASK_ID=$1 SLURM_ARRAY_TASK_MIN=$2 SLURM_ARRAY_TASK_MAX=$3 SLURM_ARRAY_TASK_COUNT=$4 \
    SLURM_ARRAY_TASK_STEP=${5:-1} bash "$jobs/sweep-array.sbatch" study.toml r.h5
}

expect "submit a range" member 3 3 7 2
expect "--part 3/8" member 2 0 7 8
touch r.h5.part-3-of-8.journal
expect "--part 4/8" member 3 3 7 2
expect "--part 8/8" member 7 3 7 2 4
expect "--part 1/8" member 0 0 0 1
rm r.h5.array
expect "--part 3/8" member 3 3 7 2
rm r.h5.part-3-of-8.journal
expect "--part 2/4" member 20 10 40 4 10
expect "--part 2/2" member 2 1 2 2

hybrid=(bash "$jobs/sweep.sbatch" study.toml r.h5)
expect "--mpi=cray_shasta " env DEFAULT=cray_shasta PLUGINS=pmix "${hybrid[@]}"
expect "--mpi=pmix " env DEFAULT=none PLUGINS="none pmix pmi2" "${hybrid[@]}"
expect "--mpi=pmi2 " env DEFAULT=none PLUGINS="none pmi2" "${hybrid[@]}"
expect "--mpi=pmix_v4 " env DEFAULT=pmi2 SLURM_MPI_TYPE=pmix_v4 "${hybrid[@]}"
