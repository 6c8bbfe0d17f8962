# Maps the bundled reads. Paths are relative to the folder that snakemake runs in.
reference: testdata/lambda.fa
samples: workflow/example/samples.tsv
map_options: -Y
# Far below the default, so that the paired sample is split in two.
shard_mb: 1
