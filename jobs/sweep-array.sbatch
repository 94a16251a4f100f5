#!/usr/bin/env bash
# A study as an array of independent jobs, with no MPI. The last to end merges their journals into
# the result. If any is cut short, submit the array again, or only those members, as --array=3,7.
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

# Slurm tells a member only of the array that it is in, which may be a few members of an earlier one.
# So the first array's range stands beside the journals, for as long as they do.
first=$SLURM_ARRAY_TASK_MIN step=${SLURM_ARRAY_TASK_STEP:-1} count=$SLURM_ARRAY_TASK_COUNT
shopt -s nullglob
journals=("$result".part-*-of-*.journal)
is_again=false
if ((${#journals[@]} > 0)); then
  # Journals with no record of their range are taken to be from --array=1-N.
  [[ ${journals[0]} =~ -of-([0-9]+)\.journal$ ]]
  earlier=(1 1 "${BASH_REMATCH[1]}")
  if [[ -s $result.array ]]; then read -r -a earlier <"$result.array"; fi
  if ((first >= earlier[0] && SLURM_ARRAY_TASK_MAX <= earlier[0] + (earlier[2] - 1) * earlier[1])); then
    first=${earlier[0]} step=${earlier[1]} count=${earlier[2]} is_again=true
  fi
fi
if (((SLURM_ARRAY_TASK_ID - first) % step != 0)) ||
  { ! $is_again && ((SLURM_ARRAY_TASK_MAX != first + (count - 1) * step)); }; then
  echo "error: member $SLURM_ARRAY_TASK_ID is no part of a whole array for $result; submit a range, as --array=1-8" >&2
  exit 2
fi
if ! $is_again; then
  echo "$first $step $count" >"$result.array.$SLURM_ARRAY_TASK_ID"
  mv "$result.array.$SLURM_ARRAY_TASK_ID" "$result.array"
fi
readonly part=$(((SLURM_ARRAY_TASK_ID - first) / step + 1))

# Since Slurm 22.05, srun does not inherit --cpus-per-task.
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
srun --cpus-per-task="$OMP_NUM_THREADS" \
  "${MARZIPAN:-build/marzipan}" sweep "$study" -o "$result" --part "$part/$count"
