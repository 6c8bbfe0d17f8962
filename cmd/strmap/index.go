package main

import (
	"context"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/strmap/strmap/internal/format/bwaindex"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/system/memory"
)

type indexFlags struct {
	prefix  string
	wide    bool
	meth    bool
	small   bool
	threads int
	memory  sizeFlag
}

func (a *app) indexCommand() *cobra.Command {
	var f indexFlags
	command := &cobra.Command{
		Use:   "index [flags] FASTA",
		Short: "Index a reference genome",
		Long: `Index a reference, and write the one file PREFIX.smi, which works without
its FASTA. The FASTA may be compressed with gzip, zstd or bzip2. Where there is
no FASTA, give the prefix of a bwa index, which holds the same reference.
The index is the same whatever the threads and memory.`,
		Example: `  strmap index ref.fa.gz
  strmap index -t 8 --memory 12G -p indexes/hg38 hg38.fa.gz`,
		Args: expectArgs(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			for _, name := range []string{"algorithm", "block-size"} {
				if flag := command.Flags().Lookup(name); flag.Changed {
					a.notef("-%s tunes bwa's own indexer, and is ignored", flag.Shorthand)
				}
			}
			return a.runIndex(command.Context(), args[0], f)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	textVar(flags, &f.prefix, "prefix", "p", "write `PREFIX`.smi (default: the FASTA's path)")
	flags.BoolVar(&f.meth, "meth", false, "write PREFIX.smb instead, the index for bisulfite and EM-seq reads")
	flags.BoolVar(&f.small, "small", false, "write a smaller index (human: 5.3 GB, not 7.7), which gives the same records more slowly")
	addThreadsFlag(command, &f.threads)
	flags.Var(&f.memory, "memory", "use at most `SIZE` of memory, such as 12G (default: 4.2 bytes a base plus 300M)")
	textVar(flags, new(string), "algorithm", "a", "bwa's choice of `ALGORITHM`; ignored")
	textVar(flags, new(string), "block-size", "b", "bwa's block `SIZE`; ignored")
	flags.BoolVarP(&f.wide, "wide-names", "6", false, "without -p, take FASTA.64 as the prefix, as bwa does")
	return command
}

func (a *app) runIndex(ctx context.Context, fasta string, f indexFlags) error {
	if info, err := os.Stat(fasta); f.wide && f.prefix == "" && err == nil && info.Mode().IsRegular() {
		f.prefix = fasta + bwaindex.Wide
	}
	opener := a.opener(f.threads)
	opener.Kind = reference.Kind(f.meth)
	written, err := opener.WriteIndex(ctx, fasta, f.prefix, int64(f.memory), f.small)
	if err != nil {
		return err
	}
	a.notef("wrote %s: %s in %s, indexed in %s", written.Path, report.Counted(written.Bases, "base"),
		report.Counted(written.Contigs, "contig"), time.Since(a.started).Round(100*time.Millisecond))
	return nil
}

func (a *app) opener(threads int) reference.Opener {
	return reference.Opener{Threads: threads, Reporter: a, AsBwa: a.asBwa()}
}

// sizeFlag is an amount of memory. Zero means that none was given.
type sizeFlag int64

func (s *sizeFlag) Set(value string) error {
	size, err := memory.Parse(value)
	*s = sizeFlag(size)
	return err
}

func (s *sizeFlag) String() string { return strconv.FormatInt(int64(*s), 10) }
func (s *sizeFlag) Type() string   { return "SIZE" }
