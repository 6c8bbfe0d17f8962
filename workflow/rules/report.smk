# One report: strmap's figures, samtools' and the duplicates for each sample.


# samtools decodes CRAM with a FASTA that it can seek in, which the user's may not be.
# It must not lie beside the index, or the CRAM's header would name a file that is soon removed.
rule plain_fasta:
    input:
        INDEX,
    output:
        fasta=temp("results/plain_fasta/reference.fa"),
        fai=temp("results/plain_fasta/reference.fa.fai"),
    log:
        "results/logs/plain_fasta/reference.log",
    threads: 1
    resources:
        mem_mb=memory(1000, bytes_per_base=1),
    shell:
        """
        exec 2> {log}
        strmap inspect -t {threads} --fasta -o {output.fasta} {input}
        samtools faidx {output.fasta}
        """


rule samtools_stats:
    input:
        records=RECORDS,
        reference=rules.plain_fasta.output if FORMAT == "cram" else [],
    output:
        "results/stats/{sample}/samtools/{sample}.txt",
    log:
        "results/logs/samtools_stats/{sample}.log",
    threads: 2
    resources:
        mem_mb=memory(1000),
    params:
        reference=lambda wildcards, input: [f"--reference={path}" for path in input.reference[:1]],
    # Snakemake has touched the records, and readers warn of an index that is older than its file.
    shell:
        """
        exec 2> {log:q}
        touch -c {input.records:q}.bai {input.records:q}.csi {input.records:q}.crai
        samtools stats -@ $(({threads} - 1)) {params.reference} {input.records:q} > {output:q}
        """


rule multiqc:
    input:
        stats=expand(STATS, sample=SAMPLES),
        others=expand([*METRICS, *rules.samtools_stats.output], sample=SAMPLES),
    output:
        "results/multiqc.html",
    log:
        "results/logs/multiqc/report.log",
    threads: 1
    resources:
        mem_mb=memory(2000),
    # The shell finds each table's plots. A sample's name holds nothing else that it would expand.
    params:
        stats=lambda wildcards, input: [path.removesuffix("_mqc.json") + "*_mqc.json" for path in input.stats],
    # Plots are images, since Debian's MultiQC lacks the scripts that draw interactive ones.
    shell:
        "multiqc --force --flat --cl-config 'no_version_check: true' --filename {output}"
        " {params.stats} {input.others:q} > {log} 2>&1"
