package readkind

import (
	"fmt"
	"slices"

	"github.com/strmap/strmap/internal/system/progress"
)

const (
	// The first reads are enough at either count. The first seconds of a run pass that,
	// and a file that is sorted by position has left its telomere by then.
	enoughReads, enoughBases = 20_000, 4_000_000

	// Under leastReads, a share says little.
	leastReads = 50

	// convertedPercent of the reads must look converted. Few of an ordinary library do, even if
	// it is foreign and rich in A and T; most of a converted one do, even if much is methylated.
	convertedPercent = 40

	// foreignPercent is the share of mapped reads under which the reference seems wrong. With
	// a part of a genome as the reference, its repeats keep the share above that.
	foreignPercent = 10

	// Messenger RNA has an intron every few hundred bases, of which short reads show one in
	// four or so. A genome has a deletion of that size in some 100,000 bases.
	basesPerIntron = 3000

	// leastIntrons must differ in place, so that amplicons over a deletion are not taken for RNA.
	leastIntrons = 20

	// leastUMIs must differ, since a sample's barcode may end the names too, with its errors.
	leastUMIs = 40
)

// Expected is what a command says of its reads.
type Expected struct {
	Converted  bool // by bisulfite or enzymes
	Foreign    bool // the unmapped reads are what is wanted
	NoMates    bool // neighbours could be paired by a flag, but are not
	UnusedUMIs bool // duplicates are marked by place alone
	Tags       bool // the reads' comments are kept as tags
}

// Enough reports whether more reads would add little.
func (c *Counts) Enough() bool {
	return c.reads >= enoughReads || c.bases >= enoughBases && c.reads >= leastReads
}

// Warnings says what is amiss with the reads, and what to do about it.
func (c *Counts) Warnings(e Expected) (warnings []string) {
	if c.reads < leastReads {
		return nil
	}
	warn := func(count int, format string) {
		share := fmt.Sprintf("%d%% of the first %s reads", c.percent(count), progress.Count(int64(c.reads)))
		warnings = append(warnings, fmt.Sprintf(format, share))
	}
	switch introns := c.allIntrons(); {
	case !e.Converted && c.percent(c.converted) >= convertedPercent:
		warn(c.converted, "%s lack C or G and map badly, as after bisulfite or EM-seq; for those, give --meth to both index and map")
	case !e.Foreign && c.percent(c.mapped) < foreignPercent:
		warn(c.mapped, "only %s map; check that the reference is of their species, and that the files hold reads and not barcodes")
	case c.seemSpliced(introns):
		warnings = append(warnings, fmt.Sprintf("the first %s reads skip %s stretches like introns, as RNA does; "+
			"strmap makes no spliced alignments, so map to transcripts, or use STAR, HISAT2 or minimap2 -x splice",
			progress.Count(int64(c.reads)), progress.Count(int64(len(introns)))))
	}
	if e.NoMates && c.percent(2*c.neighbours) >= 50 {
		warn(2*c.neighbours, "%s are next to their mate, but are mapped as single reads; for interleaved pairs, give -p")
	}
	switch {
	case !e.UnusedUMIs:
	case c.percent(len(c.nameUMIs)) >= 90 && distinct(c.nameUMIs) >= max(leastUMIs, len(c.nameUMIs)/100):
		warn(len(c.nameUMIs), "%s end their name with a UMI, but duplicates are marked without it; give --umi")
	case c.percent(c.taggedUMI) >= 90 && e.Tags:
		warn(c.taggedUMI, "%s have a UMI in the tag RX, but duplicates are marked without it; give --umi --barcode-tag RX")
	case c.percent(c.taggedUMI) >= 90:
		warn(c.taggedUMI, "%s have a UMI in their comment, but duplicates are marked without it; give -C --umi --barcode-tag RX")
	}
	return warnings
}

func (c *Counts) percent(reads int) int { return 100 * reads / c.reads }

// seemSpliced asks that most junctions are like introns. Those of Hi-C and other chimeras join any strands.
func (c *Counts) seemSpliced(introns []intron) bool {
	return len(introns)*basesPerIntron >= c.mappedBases && len(introns) >= 2*c.otherJunctions && distinct(introns) >= leastIntrons
}

// allIntrons counts the gaps between mates only if their lengths vary as introns' do. Those
// of a library with long inserts, which were chosen by size, are much alike.
func (c *Counts) allIntrons() []intron {
	var lengths []int
	for _, gap := range c.farPairs {
		lengths = append(lengths, gap.end-gap.start)
	}
	slices.Sort(lengths)
	if n := len(lengths); n == 0 || lengths[n*9/10] < 3*lengths[n/10] {
		return c.introns
	}
	return slices.Concat(c.introns, c.farPairs)
}

func distinct[T comparable](values []T) int {
	set := map[T]bool{}
	for _, value := range values {
		set[value] = true
	}
	return len(set)
}
