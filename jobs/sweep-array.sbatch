#!/usr/bin/env bash
# A study as an array of independent jobs, with no MPI. The last to end merges their journals into
# the result. If any is cut short, submit the same array again.
#
# Usage: sbatch [--array=1-N] [SBATCH OPTION...] jobs/sweep-array.sbatch STUDY.toml RESULTS.h5
#   MARZIPAN=PATH    the program (default: build/marzipan)
#
#SBATCH --job-name=marzipan
#SBATCH --array=1-8
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@30
set -euo pipefail
readonly study=${1:?give a study file} result=${2:?give a file for the result}
readonly part=$(((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN) / ${SLURM_ARRAY_TASK_STEP:-1} + 1))

# Since Slurm 22.05, srun does not inherit --cpus-per-task.
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
srun --cpus-per-task="$OMP_NUM_THREADS" \
  "${MARZIPAN:-build/marzipan}" sweep "$study" -o "$result" --part "$part/$SLURM_ARRAY_TASK_COUNT"
