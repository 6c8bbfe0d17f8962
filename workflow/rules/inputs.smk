# What jobs read, and the memory that they ask for.


def whole_sample(wildcards):
    return SAMPLES[wildcards.sample].fastqs


def one_shard(wildcards):
    return SAMPLES[wildcards.sample].shard_fastqs(SHARDS, int(wildcards.shard))


def sorted_shards(wildcards):
    count = SAMPLES[wildcards.sample].shards
    return [f"{SHARDS}/{wildcards.sample}/{shard}.bam" for shard in range(1, count + 1)]


def memory(base_mb, bytes_per_base=0, mb_per_thread=0):
    """Each retry asks for half as much again, in case memory was what ran out."""

    def megabytes(wildcards, threads, attempt):
        return int((base_mb + bytes_per_base * MEGABASES + mb_per_thread * threads) * (1 + attempt) / 2)

    return megabytes
