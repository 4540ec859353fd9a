# One Slurm job for each gene and step. Add your account and partition with
# --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 200
local-cores: 1
latency-wait: 60
retries: 1
