# From reads to one sorted BAM file for each sample.
INDEX = "results/reference.smi"
SORT_MB = 400  # for each thread
# A cluster job must not retry inside itself: only a new job can get more memory, or another node.
RETRIES = 2 if workflow.mode == Mode.default else 0


rule index:
    input:
        REFERENCE,
    output:
        INDEX,
    log:
        "results/logs/index/reference.log",
    threads: THREADS
    resources:
        mem_mb=memory(1000, bytes_per_base=4.5),
    params:
        prefix=lambda wildcards, output: output[0].removesuffix(".smi"),
    # strmap looks for the list of ALT contigs beside the index.
    shell:
        """
        exec 2> {log}
        strmap index -t {threads} -p {params.prefix} {input:q}
        rm -f {params.prefix}.alt
        if [ -e {input:q}.alt ]; then cp {input:q}.alt {params.prefix}.alt; fi
        """


# A record depends only on its reads, the options and the insert sizes. With those
# learned once, from the start of the whole sample, shards give a single run's records.
rule learn_inserts:
    input:
        index=INDEX,
        reads=whole_sample,
    output:
        "results/inserts/{sample}.json",
    log:
        "results/logs/learn_inserts/{sample}.log",
    threads: 1
    resources:
        mem_mb=memory(1000, bytes_per_base=3),
    params:
        options=MAP_OPTIONS,
    shell:
        "strmap map -t {threads} {params.options:q} --learn-only --save-inserts {output}"
        " {input.index} {input.reads:q} 2> {log}"


# A rule's outputs are fixed in number, so each large sample has its own.
for large in (sample for sample in SAMPLES.values() if sample.shards > 1):

    rule:
        name:
            f"split_{list(SAMPLES).index(large.name) + 1}"
        input:
            large.fastqs,
        output:
            temp([path for shard in range(large.shards) for path in large.shard_fastqs(SHARDS, shard + 1)]),
        log:
            f"results/logs/split/{large.name}.log",
        threads: 4
        resources:
            mem_mb=memory(1000 + 50 * large.shards),
        params:
            shards=large.shards,
            folder=lambda wildcards, output: os.path.dirname(output[0]),
        # seqkit deals the reads out in turn, so the two files of a shard stay in step.
        shell:
            """
            exec 2> {log}
            mate=0
            for reads in {input:q}; do
                parts={params.folder}/parts$((++mate))
                seqkit split2 -j {threads} -t unlimit -w 0 -p {params.shards} -e .gz -f -O $parts < "$reads"
                for shard in $(seq {params.shards}); do
                    mv $parts/*.part_$(printf %03d $shard).* {params.folder}/${{shard}}_$mate.fq.gz
                done
                rmdir $parts
            done
            """


rule map:
    input:
        index=INDEX,
        inserts="results/inserts/{sample}.json",
        reads=one_shard,
    output:
        bam=temp("results/shards/{sample}/{shard}.bam"),
        stats="results/stats/{sample}.shard{shard}_mqc.json",
    log:
        "results/logs/map/{sample}.{shard}.log",
    threads: THREADS
    retries: RETRIES
    resources:
        mem_mb=memory(1000, bytes_per_base=3, mb_per_thread=SORT_MB + 150),
    params:
        options=MAP_OPTIONS,
        read_group=r"@RG\tID:{sample}\tSM:{sample}",
        sort_mb=SORT_MB,
    shell:
        """
        exec 2> {log}
        rm -f {output.bam}.tmp.*
        strmap map -t {threads} {params.options:q} -R {params.read_group:q} --inserts {input.inserts} \
            --stats {output.stats} --uncompressed {input.index} {input.reads:q} |
            samtools sort -@ $(({threads} - 1)) -m {params.sort_mb}M -l 1 -o {output.bam}
        """


rule merge:
    input:
        sorted_shards,
    output:
        bam="results/{sample}.bam",
        csi="results/{sample}.bam.csi",
    log:
        "results/logs/merge/{sample}.log",
    threads: THREADS
    resources:
        mem_mb=memory(1000),
    shell:
        "samtools merge -@ $(({threads} - 1)) -c -p --write-index -o {output.bam} {input} 2> {log}"
