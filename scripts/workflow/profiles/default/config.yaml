# Snakemake reads this for every run. A run that was killed resumes without being unlocked first.
rerun-incomplete: true
nolock: true
keep-going: true
show-failed-logs: true
