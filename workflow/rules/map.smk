# The index, and the samples that one job maps and finishes.


rule index:
    input:
        fasta=REFERENCE,
        alt=plan.alt_list(REFERENCE),
    output:
        INDEX,
    log:
        "results/logs/index/reference.log",
    threads: THREADS
    resources:
        mem_mb=memory(1000, bytes_per_base=4.5),
    params:
        prefix=lambda wildcards: PREFIX,
        kind=METH + (["--small"] if SMALL_INDEX else []),
    # strmap looks for the list of ALT contigs beside the index.
    shell:
        """
        exec 2> {log}
        strmap index -t {threads} {params.kind} -p {params.prefix} {input.fasta:q}
        rm -f {params.prefix}.alt
        for alt in {input.alt:q}; do cp "$alt" {params.prefix}.alt; done
        """


# The records' index is not among the outputs, since the reference decides between BAI and CSI.
rule map_sample:
    input:
        index=INDEX,
        reads=all_lanes,
        targets=TARGETS,
    output:
        records=RECORDS,
        stats=STATS,
        metrics=METRICS,
        coverage=COVERAGE,
        calls=CALLS,
    log:
        "results/logs/map_sample/{sample}.log",
    wildcard_constraints:
        sample=one_of(name for name in SAMPLES if name not in SHARDED),
    threads: THREADS
    resources:
        mem_mb=mapping_memory(1000 + SORT_MB),
        sort_mb=SORT_MB,
    # The sheet is no input, so that a new row does not map every sample again. A changed read group does.
    params:
        sheet=config["samples"],
        read_groups=all_read_groups,
        options=MAP_OPTIONS,
        finishing=finishing_options,
    shell:
        "strmap map -t {threads} {params.options:q} {params.finishing:q} --memory {resources.sort_mb}M"
        " --fastq-list {params.sheet:q} --sample {wildcards.sample:q} {input.index} 2> {log:q}"
