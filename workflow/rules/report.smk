# One report: samtools' figures for each sample, and strmap's for each shard.


rule samtools_stats:
    input:
        "results/{sample}.bam",
    output:
        "results/stats/{sample}.txt",
    log:
        "results/logs/samtools_stats/{sample}.log",
    threads: 2
    resources:
        mem_mb=memory(1000),
    shell:
        "samtools stats -@ $(({threads} - 1)) {input} > {output} 2> {log}"


rule multiqc:
    input:
        expand("results/stats/{sample}.txt", sample=SAMPLES),
    output:
        "results/multiqc.html",
    log:
        "results/logs/multiqc/report.log",
    threads: 1
    resources:
        mem_mb=memory(2000),
    params:
        stats=lambda wildcards, input: os.path.dirname(input[0]),
    # Plots are images, since Debian's MultiQC lacks the scripts that draw interactive ones.
    shell:
        "multiqc --force --flat --cl-config 'no_version_check: true' --filename {output} {params.stats}"
        " > {log} 2>&1"
