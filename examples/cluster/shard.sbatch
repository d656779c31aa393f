#!/usr/bin/env bash
#SBATCH --job-name=bitexact
#SBATCH --output=bitexact-%A-%a.log
# One task of a job array runs one shard of verify or campaign, and leaves its result in FOLDER:
#
#   sbatch --wait --array=1-N shard.sbatch FOLDER verify|campaign ARGUMENTS...
#
# To run some shards again, say how many there are in all: SHARDS=N sbatch --array=3,7 ...
set -euo pipefail

folder=$1 command=$2
shift 2
shard=$SLURM_ARRAY_TASK_ID
result=(--output "$folder/$shard")
if [[ $command == verify ]]; then result=(--report "$folder/$shard.json"); fi

mkdir -p -- "$folder"
exec bitexact "$command" --shard "$shard/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  "${result[@]}" "$@"
