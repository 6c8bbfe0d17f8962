# What jobs read and write, and the memory that they ask for.


def one_of(samples):
    """A constraint that only these names meet. No name has a slash."""
    return "|".join(map(re.escape, samples)) or "/"


def all_lanes(wildcards):
    return [path for lane in SAMPLES[wildcards.sample] for path in lane.fastqs]


def all_read_groups(wildcards):
    return [lane.read_group for lane in SAMPLES[wildcards.sample]]


def lane_of(wildcards):
    return SHARDED[wildcards.sample][int(wildcards.lane) - 1]


def whole_lane(wildcards):
    return lane_of(wildcards).lane.fastqs


def one_shard(wildcards):
    return lane_of(wildcards).shard_fastqs(int(wildcards.shard))


def shard_names(sample):
    """In the order of their reads, which decides between equally good duplicates."""
    return [name for lane in SHARDED[sample] for name in lane.shard_names()]


def mapped_shards(wildcards):
    return [f"results/shards/{wildcards.sample}/{name}.bam" for name in shard_names(wildcards.sample)]


# What the job that finishes a sample writes beside its records. --stats adds its plots.
STATS = "results/stats/{sample}/{sample}_mqc.json"
METRICS = ["results/stats/{sample}/duplicates/{sample}.txt"] if DUPLICATE_OPTIONS else []
COVERAGE = ["results/{sample}.coverage.tsv"] if WITH_COVERAGE else []
CALLS = [f"results/{{sample}}.{context}.bedGraph.gz" for context in CONTEXTS]


def finishing_options(wildcards):
    outputs = [("--output", RECORDS), ("--stats", STATS)]
    outputs += [("--duplicate-metrics", path) for path in METRICS]
    outputs += [("--coverage", path) for path in COVERAGE]
    outputs += zip(map(plan.CALL_FLAGS.get, CONTEXTS), CALLS)
    files = [f"{flag}={path.format(sample=wildcards.sample)}" for flag, path in outputs]
    return ["--sort", *DUPLICATE_OPTIONS, *CALL_OPTIONS, *(f"--targets={path}" for path in TARGETS), *files]


def memory(base_mb, bytes_per_base=0):
    """Each retry asks for half as much again, in case memory was what ran out."""

    def megabytes(wildcards, attempt):
        return int((base_mb + bytes_per_base * MEGABASES) * (1 + attempt) / 2)

    return megabytes


def mapping_memory(base_mb):
    """For a job that maps a sample or a part of it: the index, and its threads."""

    def megabytes(wildcards, threads, attempt):
        threads_mb = threads * plan.thread_mb(SAMPLES[wildcards.sample])
        return memory(base_mb + threads_mb, bytes_per_base=2 if SMALL_INDEX else 3)(wildcards, attempt)

    return megabytes
