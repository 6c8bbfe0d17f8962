// Package run does the work of strmap's commands. A read travels one way:
//
//	sources ──► placer ──► sinks
//
// A source (source.go) is one lane of reads, with its read group and insert model
// (inserts.go). A placer turns reads into records: map.go has one, and
// search_records.go another. A sink (sink.go) takes the records on the thread that
// made them. A job (job.go) joins the three, through a worker for each thread.
//
// Nothing here prints: warnings, notes and progress go to a report.Reporter.
package run

import (
	"github.com/strmap/strmap/internal/format/bgzf"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/reference"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// Config is what every run of reads against a reference needs.
type Config struct {
	Reference string   // a FASTA, an index, or its prefix
	Inputs    []Input  // one or more, whose records come in this order
	Keep      []string // further files that no output may replace, such as all that a list of lanes names
	Output    Output
	Header    []string // as -H takes them: lines, and paths of files of lines
	Program   Program
	Threads   int
	Reporter  report.Reporter
}

// Input names the reads of one source.
type Input struct {
	Paths     []string // one file, or two of mates
	Text      string   // FASTA to read if there are no paths
	Options   seqio.ReadOptions
	ReadGroup string // as -R takes it; may be empty
}

// Output says where the records go, and what they hold.
type Output struct {
	Path          string // empty or "-" for standard output
	Format        output.Format
	Level         bgzf.Level
	Comments      bool      // keep each read's comment, as tags
	Descriptions  bool      // add the contig's description as the XR tag
	NoUnmapped    bool      // leave out unmapped reads, unless the mate is mapped
	UnmappedPaths []string  // take those reads as FASTQ: one all, or else first mates, second mates and single reads
	Finishing     Finishing // for map only
	Watching      Watching  // likewise
}

func (c *Config) opener() reference.Opener {
	return reference.Opener{Threads: c.Threads, Reporter: c.Reporter, AsBwa: c.Program.AsBwa()}
}
