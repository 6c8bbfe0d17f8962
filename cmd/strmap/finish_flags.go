package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/memory"
)

// defaultOpticalDistance is Picard's. It suits flow cells without a pattern.
const defaultOpticalDistance = 100

// registerFinishing defines the flags for sorting, duplicates and compression.
func (f *mapFlags) registerFinishing(flags *pflag.FlagSet) {
	o := &f.output.Finishing
	o.Duplicates.OpticalDistance = defaultOpticalDistance
	flags.BoolVar(&o.Sort, "sort", false, "sort by coordinate, and write an index beside a BAM or CRAM file")
	flags.BoolVar(&o.MarkDuplicates, "mark-duplicates", false, "flag duplicates, as Picard's MarkDuplicates does")
	textVar(flags, &o.MetricsPath, "duplicate-metrics", "", "write Picard's table of duplicates to `FILE`")
	flags.Var(newBoundedInt(&o.Duplicates.OpticalDistance, 0, maxFlagValue), "optical-distance",
		"count duplicates within `N` pixels as optical; 2500 suits patterned flow cells")
	flags.Var((*tagFlag)(&o.Duplicates.BarcodeTag), "barcode-tag", "duplicates must agree in this `TAG`; or with --umi take the UMI from it")
	flags.BoolVar(&o.Duplicates.UMI, "umi", false, "write the UMI that ends each name as RX, and tell duplicates by it, forgiving errors")
	flags.Var((*memoryFlag)(&o.Memory), "memory", "hold at most `SIZE` for sorting and marking (default: half of what is free, up to 8G)")
	textVar(flags, &o.TmpDir, "tmp", "", "put what does not fit into `DIR` (default: beside the output)")
	flags.Var((*levelFlag)(&f.output.Level), "level", "compress at level `N`, from 0 (not at all) to 9 (default 1)")
}

// checkFinishing refuses flags that would do nothing.
func (f *mapFlags) checkFinishing(flags *pflag.FlagSet) error {
	o := f.output.Finishing
	for _, name := range []string{"duplicate-metrics", "optical-distance", "barcode-tag"} {
		if flags.Changed(name) && !o.MarkDuplicates && (name != "barcode-tag" || !o.Duplicates.UMI) {
			return report.Usagef("--%s needs --mark-duplicates", name)
		}
	}
	finishes := o.Sort || o.MarkDuplicates
	for _, name := range []string{"memory", "tmp"} {
		if flags.Changed(name) && !finishes && !f.output.Watching.WritesCalls() {
			return report.Usagef("--%s is for --sort and --mark-duplicates; mapping alone keeps no records", name)
		}
	}
	if finishes && f.inserts.LearnOnly {
		return report.Usagef("--learn-only maps nothing, so it cannot go with --sort or --mark-duplicates")
	}
	if !flags.Changed("level") {
		return nil
	}
	format, err := f.format()
	switch {
	case err != nil:
		return err
	case format == output.UncompressedBAM:
		return report.Usagef("--level and --uncompressed both say how to compress; use one")
	case format == output.CRAM && !f.compressesUnmapped():
		return report.Usagef("--level is for BAM and gzip; CRAM is always compressed in one way")
	case format == output.PAF && !f.compressesUnmapped():
		return report.Usagef("--level is for compressed output, but this is plain PAF; use a name that ends in .paf.gz")
	case format == output.SAM && !f.compressesUnmapped():
		return report.Usagef("--level is for compressed output, but this is SAM; use --bam, or a name that ends in .bam")
	}
	return nil
}

// tagFlag is the key of a SAM tag.
type tagFlag [2]byte

func (t *tagFlag) Set(value string) error {
	if len(value) != len(t) || !bam.IsTagKey(value[0], value[1]) {
		return errors.New("must be the two letters of a SAM tag, such as RX")
	}
	copy(t[:], value)
	return nil
}

func (t *tagFlag) String() string { return strings.TrimRight(string(t[:]), "\x00") }
func (t *tagFlag) Type() string   { return "TAG" }

// memoryFlag is a size in bytes that finishing can work in.
type memoryFlag int64

func (m *memoryFlag) Set(value string) error {
	size, err := memory.Parse(value)
	if err != nil {
		return err
	}
	if size < finish.LeastMemory {
		return fmt.Errorf("must be at least %s, and a size needs its unit: 800M or 4G", memory.Format(finish.LeastMemory))
	}
	*m = memoryFlag(size)
	return nil
}

func (m *memoryFlag) String() string { return strconv.FormatInt(int64(*m), 10) }
func (m *memoryFlag) Type() string   { return "SIZE" }

// levelFlag is a level of compression, as gzip and samtools count them.
type levelFlag bgzf.Level

func (l *levelFlag) Set(value string) error {
	var level int
	if err := newBoundedInt(&level, 0, 9).Set(value); err != nil {
		return err
	}
	if *l = levelFlag(level); level == 0 {
		*l = levelFlag(bgzf.Stored)
	}
	return nil
}

func (l *levelFlag) String() string { return "" }
func (l *levelFlag) Type() string   { return "INT" }
