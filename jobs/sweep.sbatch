#!/usr/bin/env bash
# A study on MPI ranks with OpenMP threads, which requeues itself until it is done.
#
# Usage: sbatch [SBATCH OPTION...] jobs/sweep.sbatch STUDY.toml RESULTS.h5
#   MARZIPAN=PATH              the program (default: build/marzipan)
#   SLURM_MPI_TYPE=NAME        how srun starts MPI (default: the site's; if that is none, pmix or pmi2)
#   MARZIPAN_MARGIN=SECONDS    how long before the time limit to stop (default: 60)
#   MARZIPAN_REQUEUES=N        when to give up, should no task ever fit the limit (default: 50)
#
#SBATCH --job-name=marzipan
#SBATCH --ntasks=8
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=USR1@30
set -uo pipefail
readonly study=${1:?give a study file} result=${2:?give a file for the result}

# The warning signal may never come, so the program is told the time as well.
end=$(date +%s --date="$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%e)" 2>/dev/null) || end=0
left=$((end - $(date +%s) - ${MARZIPAN_MARGIN:-60}))
limit=()
if ((left > 0)); then limit=(--wall-time "${left}s"); fi

mpi=${SLURM_MPI_TYPE:-$(scontrol show config | sed -n 's/^MpiDefault *= *//p')}
if [[ -z ${SLURM_MPI_TYPE:-} && $mpi =~ ^(none|\(null\)|)$ ]]; then
  if [[ $(srun --mpi=list 2>&1) == *pmix* ]]; then mpi=pmix; else mpi=pmi2; fi
fi

# Since Slurm 22.05, srun does not inherit --cpus-per-task.
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
result_id() { stat --format='%i %y' "$result" 2>/dev/null; }
before=$(result_id)
srun --mpi="$mpi" --cpus-per-task="$OMP_NUM_THREADS" --kill-on-bad-exit=1 \
  "${MARZIPAN:-build/marzipan}" sweep "$study" -o "$result" "${limit[@]}"
status=$?

# srun can give 0 for a step that it failed to launch. Past 128, a rank was killed.
if ((status == 0)) && [[ $(result_id) == "$before" ]]; then status=75; fi
if (((status == 75 || status > 128) && ${SLURM_RESTART_COUNT:-0} < ${MARZIPAN_REQUEUES:-50})); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
