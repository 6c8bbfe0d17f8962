# The samples that are mapped in shards, each a stretch of one lane.
INSERTS = "results/inserts/{sample}/lane{lane}.json"


# With saved insert sizes, a record depends only on its reads and the options,
# and not on where its lane was cut.
rule learn_inserts:
    input:
        index=INDEX,
        reads=whole_lane,
    output:
        INSERTS,
    log:
        "results/logs/learn_inserts/{sample}.lane{lane}.log",
    threads: min(THREADS, 4)  # Most of its work is reading.
    resources:
        mem_mb=mapping_memory(1000),
    params:
        options=MAP_OPTIONS,
    shell:
        "strmap map -t {threads} {params.options:q} --learn-only --save-inserts {output:q}"
        " {input.index} {input.reads:q} 2> {log:q}"


# A rule's outputs are fixed in number, so each large lane has its own.
for number, large in enumerate(lane for lanes in SHARDED.values() for lane in lanes if lane.shards > 1):

    rule:
        name:
            f"split_{number + 1}"
        input:
            large.lane.fastqs,
        output:
            temp([path for shard in range(large.shards) for path in large.shard_fastqs(shard + 1)]),
        log:
            f"results/logs/split/{large.sample}.lane{large.number}.log",
        threads: 4
        resources:
            mem_mb=memory(1000),
        params:
            shards=large.shards,
            folder=lambda wildcards, output: os.path.dirname(output[0]),
        # The reads are counted first, so that the shards can keep them in order.
        # With very few reads, the last shards are empty.
        shell:
            """
            exec 2> {log:q}
            set -- {input:q}
            count=$(seqkit stats -T -t unlimit < "$1" | tail -n 1 | cut -f 4)
            size=$((count / {params.shards} + 1))
            mate=0
            for reads; do
                parts={params.folder}/parts$((++mate))
                seqkit split2 -j {threads} -t unlimit -w 0 -s $size -e .gz -f -O $parts < "$reads"
                if (($(ls $parts | wc -l) != (count + size - 1) / size)); then
                    echo "$reads: does not have $count reads, as $1 has; is the download complete?" >&2
                    exit 1
                fi
                for shard in $(seq {params.shards}); do
                    if (((shard - 1) * size < count)); then
                        mv $parts/*.part_$(printf %03d $shard).* {params.folder}/${{shard}}_$mate.fq.gz
                    else
                        gzip < /dev/null > {params.folder}/${{shard}}_$mate.fq.gz
                    fi
                done
                rmdir $parts
            done
            """


rule map_shard:
    input:
        index=INDEX,
        inserts=[] if plan.gives_inserts(MAP_OPTIONS) else [INSERTS],
        reads=one_shard,
    output:
        bam=temp("results/shards/{sample}/lane{lane}.shard{shard}.bam"),
    log:
        "results/logs/map_shard/{sample}.lane{lane}.shard{shard}.log",
    threads: THREADS
    resources:
        mem_mb=mapping_memory(1000),
    params:
        options=MAP_OPTIONS + plan.shard_options(DUPLICATE_OPTIONS),
        read_group=lambda wildcards: lane_of(wildcards).lane.read_group,
        inserts=lambda wildcards, input: [f"--inserts={path}" for path in input.inserts],
    shell:
        "strmap map -t {threads} {params.options:q} -R {params.read_group:q} {params.inserts:q}"
        " -o {output.bam:q} {input.index} {input.reads:q} 2> {log:q}"


rule merge:
    input:
        shards=mapped_shards,
        reference=[INDEX] if FORMAT == "cram" or METH else [],
        targets=TARGETS,
    output:
        records=RECORDS,
        stats=STATS,
        metrics=METRICS,
        coverage=COVERAGE,
        calls=CALLS,
    log:
        "results/logs/merge/{sample}.log",
    wildcard_constraints:
        sample=one_of(SHARDED),
    threads: THREADS
    resources:
        mem_mb=memory(1000 + SORT_MB, bytes_per_base=1),
        sort_mb=SORT_MB,
    params:
        meth=METH,
        finishing=finishing_options,
        reference=lambda wildcards, input: [f"--reference={path}" for path in input.reference],
    shell:
        "strmap merge -t {threads} {params.meth} {params.finishing:q} --memory {resources.sort_mb}M"
        " {params.reference:q} {input.shards:q} 2> {log:q}"
