package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/outfile"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// jobFlags are the flags of every command that turns reads into records.
type jobFlags struct {
	threads      int
	interleaved  bool
	phred64      bool
	solexa       bool
	readGroup    string
	header       []string
	output       run.Output
	bam          bool
	uncompressed bool
	cram         bool
	bed          bool // write BED in place of SAM
	paf          bool // the same for PAF
}

func (f *jobFlags) register(command *cobra.Command) {
	addThreadsFlag(command, &f.threads)
	flags := command.Flags()
	flags.SortFlags = false
	textVar(flags, &f.output.Path, "output", "o", "write to `FILE`, as BAM or CRAM if it ends in .bam or .cram (default: standard output)")
	flags.BoolVar(&f.bam, "bam", false, "write BAM, whatever the output is called")
	flags.BoolVar(&f.cram, "cram", false, "write CRAM, whatever the output is called")
	flags.BoolVar(&f.uncompressed, "uncompressed", false, "write BAM without compressing it, for a pipe")
	flags.BoolVar(&f.output.NoUnmapped, "no-unmapped", false, "leave out unmapped reads, unless the mate is mapped")
	flags.StringArrayVar(&f.output.UnmappedPaths, "unmapped", nil,
		"save those reads to `FILE` as FASTQ, compressed if it ends in .gz; a second takes the second mates, and a third single reads")
	textVar(flags, &f.readGroup, "read-group", "R", `read group's header `+"`LINE`"+`, such as '@RG\tID:lane1\tSM:sample1'`)
	flags.StringArrayVarP(&f.header, "header", "H", nil, "add a header `LINE` that starts with @, or the lines of a file")
	flags.BoolVarP(&f.output.Comments, "comments", "C", false, "keep each read's comment, as tags")
	flags.BoolVarP(&f.interleaved, "interleaved", "p", false, "neighbouring reads with one name are a pair")
	flags.BoolVar(&f.phred64, "phred64", false, "convert qualities from Phred+64 (Illumina 1.3 to 1.7)")
	flags.BoolVar(&f.solexa, "solexa", false, "convert qualities from the Solexa scale")
}

// configure turns the flags and the arguments REF [READS [MATES]] into a run.
func (a *app) configure(f *jobFlags, args []string) (config run.Config, err error) {
	input := run.Input{Paths: args[1:], ReadGroup: f.readGroup}
	if f.interleaved && len(input.Paths) > 1 {
		a.warnf("-p takes both mates from one file, so the second file, %s, is ignored", input.Paths[1])
		input.Paths = input.Paths[:1]
	}
	if input.Options, err = f.readOptions(); err != nil {
		return config, err
	}
	if f.output.Format, err = f.format(); err != nil {
		return config, err
	}
	if err := a.checkUnmapped(f.output.UnmappedPaths); err != nil {
		return config, err
	}
	if outfile.IsStdout(f.output.Path) && outfile.StdoutMayBeClosed() {
		a.warnf("standard output is closed or /dev/null, so the records are discarded; -o /dev/null says that this is meant")
	}
	a.recordsOnTerminal = f.toTerminal()
	return run.Config{
		Reference: args[0],
		Inputs:    []run.Input{input},
		Output:    f.output,
		Header:    f.header,
		Program:   run.Program{Version: currentVersion(), Args: a.args},
		Threads:   f.threads,
		Reporter:  a,
	}, nil
}

func (a *app) checkUnmapped(paths []string) error {
	switch {
	case len(paths) > 3:
		return report.Usagef("--unmapped is given %d times, but takes three files at most: first mates, second mates and single reads", len(paths))
	case slices.Contains(paths, ""):
		return report.Usagef("--unmapped must not be empty")
	}
	for _, path := range paths {
		if promised := alignmentFormatOf(path); promised != "" {
			a.warnf("--unmapped always writes FASTQ, so %s will not be %s; end the name in .fq or .fq.gz", path, promised)
		}
	}
	return nil
}

// compressesUnmapped reports whether some of the unmapped reads go to gzip.
func (f *jobFlags) compressesUnmapped() bool {
	return slices.ContainsFunc(f.output.UnmappedPaths, func(path string) bool { return strings.HasSuffix(path, ".gz") })
}

// alignmentFormatOf returns "SAM", "BAM", "CRAM" or "PAF" if a file's name promises that format, and otherwise "".
func alignmentFormatOf(path string) string {
	switch extension := filepath.Ext(strings.TrimSuffix(strings.ToUpper(path), ".GZ")); extension {
	case ".SAM", ".BAM", ".CRAM", ".PAF":
		return extension[1:]
	}
	return ""
}

func (f *jobFlags) toTerminal() bool { return outfile.IsStdout(f.output.Path) && isTerminal(os.Stdout) }

// format works out the format of the records from the flags and the file's name.
func (f *jobFlags) format() (output.Format, error) {
	extension := strings.ToLower(filepath.Ext(f.output.Path))
	bam := f.bam || f.uncompressed
	switch {
	case f.paf || alignmentFormatOf(f.output.Path) == "PAF":
		return f.pafFormat()
	case f.cram || extension == ".cram":
		return output.CRAM, f.checkCRAM(extension)
	case f.bed && (bam || extension == ".bam" || extension == ".sam"):
		return 0, report.Usagef("BED was asked for, and so was SAM or BAM; choose one")
	case f.bed:
		return output.BEDFormat(f.output.Path), nil
	case bam && (extension == ".sam" || extension == ".gz"):
		return 0, report.Usagef("BAM was asked for, but the output is called %s", f.output.Path)
	case bam && f.toTerminal():
		return 0, report.Usagef("BAM is not for a terminal; use -o FILE or a pipe")
	case f.uncompressed:
		return output.UncompressedBAM, nil
	case bam || extension == ".bam":
		return output.BAM, nil
	case extension == ".gz":
		return output.GzippedSAM, nil
	}
	return output.SAM, nil
}

// checkCRAM refuses what contradicts CRAM.
func (f *jobFlags) checkCRAM(extension string) error {
	switch {
	case f.bam || f.uncompressed || f.bed:
		return report.Usagef("CRAM was asked for, and so was BAM or BED; choose one")
	case extension == ".sam" || extension == ".bam" || extension == ".gz":
		return report.Usagef("CRAM was asked for, but the output is called %s", f.output.Path)
	case f.toTerminal():
		return report.Usagef("CRAM is not for a terminal; use -o FILE or a pipe")
	}
	return nil
}

// readOptions says how to read the files.
func (f *jobFlags) readOptions() (seqio.ReadOptions, error) {
	o := seqio.ReadOptions{Interleaved: f.interleaved}
	switch {
	case f.phred64 && f.solexa:
		return o, report.Usagef("--phred64 and --solexa are different scales; use one")
	case f.phred64:
		o.Qualities = seqio.Phred64
	case f.solexa:
		o.Qualities = seqio.Solexa
	}
	return o, nil
}
