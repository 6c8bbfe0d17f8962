package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
)

// maxFlagValue keeps scaled scores from overflowing. The mapper has tighter limits.
const maxFlagValue = 1_000_000

// usualXAShare is as far as the mapper looks for other alignments unless it is asked.
const usualXAShare = 0.8

// mapFlags are the flags of map. Their letters and meanings are those of bwa mem.
type mapFlags struct {
	jobFlags

	options   mapper.Options
	ignoreAlt bool
	circular  []string
	inserts   run.InsertOptions
	lanes     laneFlags
}

// tuningFlags steer heuristics that bwa has and strmap has not. Each takes a number.
const tuningFlags = "wdryDWmsGNQX"

func (f *mapFlags) register(command *cobra.Command) {
	f.jobFlags.register(command)
	f.options = mapper.DefaultOptions()
	flags := command.Flags()
	flags.BoolVar(&f.paf, "paf", false, "write PAF; also if the output ends in .paf or .paf.gz")
	f.registerFinishing(flags)
	f.registerWatching(flags)
	f.lanes.register(flags)
	f.registerBisulfite(flags)
	f.registerScores(flags)
	f.registerPairing(flags)
	f.registerReporting(flags)
	flags.BoolVar(&f.options.NoAdapterClip, "no-adapter-clip", false, "align adapters and poly-G tails like any other bases")
	flags.StringSliceVar(&f.circular, "circular", nil, "take the contigs `NAME,...` for circles, as circular=true in a FASTA header does")
	flags.StringP("preset", "x", "", "accept another mapper's `NAME` for DNA reads, such as map-hifi; it changes nothing")
	registerBwaOnly(flags, &f.output.Path)
	flags.Bool("help", false, "help for map") // without -h, which is bwa's
}

func (f *mapFlags) registerScores(flags *pflag.FlagSet) {
	o := &f.options
	number := func(value *int, least int) *boundedInt { return newBoundedInt(value, least, maxFlagValue) }
	flags.VarP(number(&o.Match, 1), "match", "A", "score of a match; scales -B -O -E -L -U -T unless they are given")
	flags.VarP(number(&o.Mismatch, 0), "mismatch", "B", "penalty for a mismatch")
	flags.VarP(intPair{number(&o.DeleteOpen, 0), number(&o.InsertOpen, 0)}, "gap-open", "O",
		"penalty for opening a deletion, and an insertion")
	flags.VarP(intPair{number(&o.DeleteExtend, 1), number(&o.InsertExtend, 1)}, "gap-extend", "E",
		"penalty for each base of a deletion, and of an insertion")
	flags.VarP(intPair{number(&o.Clip5, 0), number(&o.Clip3, 0)}, "clip", "L", "penalty for clipping the 5' end, and the 3' end")
	flags.VarP(number(&o.Unpaired, 0), "unpaired", "U", "penalty for placing mates apart")
	flags.VarPF(number(&o.MinScore, 0), "min-score", "T",
		"lowest score to report (default 30, or 0.6 of the read's length if less)").DefValue = "0"
	flags.VarP(number(&o.MinSeed, 1), "min-seed", "k", "shortest seed (default: from the genome's size)")
}

func (f *mapFlags) registerPairing(flags *pflag.FlagSet) {
	flags.BoolVarP(&f.options.NoRescue, "no-rescue", "S", false, "do not seek a read near its mate")
	flags.BoolVarP(&f.options.NoPairing, "no-pairing", "P", false, "do not prefer alignments that make a proper pair")
	flags.VarP((*insertFlag)(&f.options.Inserts), "insert-size", "I",
		"insert `SIZE` of an FR library, as MEAN[,SD[,MAX[,MIN]]] (default: learned)")
	textVar(flags, &f.inserts.LoadPath, "inserts", "", "take the insert-size model from `FILE`")
	textVar(flags, &f.inserts.SavePath, "save-inserts", "", "save the insert-size model to `FILE`")
	flags.BoolVar(&f.inserts.LearnOnly, "learn-only", false, "only go through the reads for --save-inserts, and write no records")
}

func (f *mapFlags) registerReporting(flags *pflag.FlagSet) {
	o := &f.options
	flags.BoolVarP(&o.All, "all", "a", false, "write the other alignments of unpaired reads as secondary records")
	flags.VarP(intPair{newBoundedInt(&o.MaxXA, 0, maxFlagValue), newBoundedInt(&o.MaxAltXA, 0, maxFlagValue)}, "max-xa", "h",
		"most alignments to list in XA, and most if one is on an ALT contig")
	flags.VarP(placesFlag{&o.MaxPlaces}, "max-places", "c", "most alignments that -a writes for a read, and most copies that it tries (default 500)")
	flags.VarP(shareFlag{&o.XAShare}, "xa-share", "z", "list in XA the alignments with this `SHARE` of the score (default 0.8)")
	flags.BoolVarP(&o.ScoredXA, "xb", "u", false, "write XB in place of XA: the same, with each one's score and MAPQ")
	flags.BoolVarP(&o.SplitAsSecondary, "split-secondary", "M", false, "flag the lesser parts of a split read as secondary")
	flags.BoolVarP(&o.SoftClipSplits, "soft-clip", "Y", false, "clip those parts softly, not hard")
	flags.BoolVarP(&o.FivePrimePrimary, "five-prime", "5", false, "make the part nearest the read's start primary; implies -q")
	flags.BoolVarP(&o.KeepSplitMapQ, "keep-mapq", "q", false, "do not cap the MAPQ of the parts at the primary's")
	flags.BoolVarP(&f.ignoreAlt, "ignore-alt", "j", false, "treat ALT contigs as any others: ignore REF.alt")
	flags.BoolVarP(&f.output.Descriptions, "describe-contig", "V", false, "write the contig's FASTA description as the XR tag")
}

// registerBwaOnly defines, hidden, the flags that are here only for bwa's sake.
func registerBwaOnly(flags *pflag.FlagSet, outputPath *string) {
	for _, letter := range strings.Split(tuningFlags, "") {
		flags.Float64P("bwa-"+letter, letter, 0, "")
	}
	flags.Var(flags.Lookup("max-places").Value, "bwa-c", "")
	flags.BoolP("bwa-1", "1", false, "")
	flags.VarP(batchSize{}, "bwa-K", "K", "")
	textVar(flags, outputPath, "bwa-f", "f", "")
	flags.VisitAll(func(flag *pflag.Flag) {
		if strings.HasPrefix(flag.Name, "bwa-") {
			flag.Hidden = true
		}
	})
}

// ignoredFlags returns the tuning flags that were given. -K is not among them:
// what it asks for, the same output on any number of threads, always holds.
func ignoredFlags(flags *pflag.FlagSet) []string {
	var given []string
	for _, letter := range strings.Split(tuningFlags+"1", "") {
		if flags.Changed("bwa-" + letter) {
			given = append(given, "-"+letter)
		}
	}
	return given
}

// resolve completes the options once all flags are known, and refuses contradictions.
func (f *mapFlags) resolve(flags *pflag.FlagSet) error {
	if flags.Changed("preset") {
		if err := checkPreset(flags.Lookup("preset").Value.String()); err != nil {
			return err
		}
	}
	if err := cmp.Or(f.resolvePAF(flags), f.checkBisulfite()); err != nil {
		return err
	}
	switch {
	case flags.Changed("insert-size") && f.inserts.LoadPath != "":
		return report.Usagef("-I and --inserts both give the insert size; use one")
	case f.inserts.LearnOnly && f.inserts.SavePath == "":
		return report.Usagef("--learn-only needs --save-inserts FILE")
	case f.inserts.LearnOnly && (f.output.Path+f.output.Watching.StatsPath != "" || f.output.UnmappedPaths != nil):
		return report.Usagef("--learn-only maps nothing, so it cannot go with -o, --unmapped or --stats")
	}

	o := &f.options
	o.Wide = o.All || flags.Changed("max-xa") || flags.Changed("xa-share") && o.XAShare < usualXAShare
	o.KeepSplitMapQ = o.KeepSplitMapQ || o.FivePrimePrimary
	// The default of -T is not here: the mapper scales it, read by read.
	for name, penalties := range map[string][]*int{
		"mismatch":   {&o.Mismatch},
		"gap-open":   {&o.DeleteOpen, &o.InsertOpen},
		"gap-extend": {&o.DeleteExtend, &o.InsertExtend},
		"clip":       {&o.Clip5, &o.Clip3},
		"unpaired":   {&o.Unpaired},
	} {
		for _, penalty := range penalties {
			if !flags.Changed(name) {
				*penalty *= o.Match
			}
		}
	}
	if err := o.Check(); err != nil {
		return report.UsageError{Err: err}
	}
	f.output.Watching.Bisulfite = o.Bisulfite
	return cmp.Or(f.checkFinishing(flags), f.checkWatching(flags))
}
