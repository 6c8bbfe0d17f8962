package duplicates

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Counts is one library's row of Picard's table.
type Counts struct {
	Singles           int64 // mapped reads without a mapped mate
	Pairs             int64 // with both mates mapped
	NotPrimary        int64 // secondary and supplementary records
	Unmapped          int64 // reads
	SingleDuplicates  int64
	PairDuplicates    int64
	OpticalDuplicates int64 // pairs, which are among PairDuplicates
}

func (c *Counts) add(other Counts) {
	c.Singles += other.Singles
	c.Pairs += other.Pairs
	c.NotPrimary += other.NotPrimary
	c.Unmapped += other.Unmapped
	c.SingleDuplicates += other.SingleDuplicates
	c.PairDuplicates += other.PairDuplicates
	c.OpticalDuplicates += other.OpticalDuplicates
}

// MappedReads returns the number of reads that could be duplicates.
func (c Counts) MappedReads() int64 { return c.Singles + 2*c.Pairs }

// DuplicateReads returns how many of those are.
func (c Counts) DuplicateReads() int64 { return c.SingleDuplicates + 2*c.PairDuplicates }

// librarySize estimates the number of distinct molecules: X in C/X = 1 - exp(-N/X),
// where N pairs were drawn and C were distinct. It is 0 if no pair was drawn twice.
func (c Counts) librarySize() int64 {
	drawn, distinct := float64(c.Pairs-c.OpticalDuplicates), float64(c.Pairs-c.PairDuplicates)
	if drawn <= distinct {
		return 0
	}
	tooSmall := func(size float64) bool { return -size*math.Expm1(-drawn/size) < distinct }
	low, high := distinct, 2*distinct
	for tooSmall(high) {
		low, high = high, 2*high
	}
	for range 64 {
		if middle := (low + high) / 2; tooSmall(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return int64(low)
}

// setSize describes a set of pairs that are duplicates of each other.
type setSize struct{ pairs, optical int64 }

// setSizes counts such sets.
type setSizes map[setSize]int64

// Library is the counts of one library.
type Library struct {
	Name string
	Counts
}

// Metrics is what a Finder has counted.
type Metrics struct {
	Libraries []Library // in order of name
	Barcoded  bool      // some mapped read had the barcode tag
	sizes     setSizes
	families  map[int64]int64 // by size, of pairs and of single reads; nil without UMIs
}

// Total returns the counts of all libraries together.
func (m *Metrics) Total() (total Counts) {
	for _, library := range m.Libraries {
		total.add(library.Counts)
	}
	return total
}

func (f *Finder) metrics(walkers []*walker) *Metrics {
	m := &Metrics{sizes: setSizes{}, Barcoded: slices.ContainsFunc(f.signers, func(s *Signer) bool { return s.barcoded })}
	for i, name := range f.libraries {
		library := Library{Name: name}
		for _, signer := range f.signers {
			library.add(signer.counts[i])
		}
		for _, w := range walkers {
			library.add(w.counts[i])
		}
		if f.declared[i] || library.Counts != (Counts{}) {
			m.Libraries = append(m.Libraries, library)
		}
	}
	alone := m.Total().Pairs
	for _, w := range walkers {
		for size, sets := range w.sizes {
			m.sizes[size] += sets
			alone -= size.pairs * sets
		}
	}
	if alone > 0 {
		m.sizes[setSize{pairs: 1}] = alone
	}
	if f.options.UMI {
		m.families = countFamilies(walkers, m.Total())
	}
	return m
}

// countFamilies adds those of one template, which walkers pass by. Each family has one that is unmarked.
func countFamilies(walkers []*walker, total Counts) map[int64]int64 {
	families := map[int64]int64{}
	alone := total.Pairs - total.PairDuplicates + total.Singles - total.SingleDuplicates
	for _, w := range walkers {
		for size, n := range w.familySizes {
			families[size] += n
			alone -= n
		}
	}
	if alone > 0 {
		families[1] = alone
	}
	return families
}

// AppendTable appends the metrics as Picard writes them. origin is one line that
// says where they are from.
func (m *Metrics) AppendTable(dst []byte, origin string) []byte {
	dst = fmt.Appendf(dst, "## htsjdk.samtools.metrics.StringHeader\n# %s\n\n", origin)
	dst = append(dst, "## METRICS CLASS\tpicard.sam.DuplicationMetrics\n"+
		"LIBRARY\tUNPAIRED_READS_EXAMINED\tREAD_PAIRS_EXAMINED\tSECONDARY_OR_SUPPLEMENTARY_RDS\tUNMAPPED_READS\t"+
		"UNPAIRED_READ_DUPLICATES\tREAD_PAIR_DUPLICATES\tREAD_PAIR_OPTICAL_DUPLICATES\t"+
		"PERCENT_DUPLICATION\tESTIMATED_LIBRARY_SIZE\n"...)
	for _, l := range m.Libraries {
		dst = fmt.Appendf(dst, "%s\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%s\t", l.Name, l.Singles, l.Pairs, l.NotPrimary, l.Unmapped,
			l.SingleDuplicates, l.PairDuplicates, l.OpticalDuplicates,
			decimal(float64(l.DuplicateReads())/float64(max(l.MappedReads(), 1))))
		if size := l.librarySize(); size > 0 {
			dst = strconv.AppendInt(dst, size, 10)
		}
		dst = append(dst, '\n')
	}
	return append(m.appendHistogram(append(dst, '\n')), '\n')
}

// column is one of the histogram's.
type column struct {
	name   string
	values map[int64]float64 // by bin
}

// appendHistogram appends how many sets there are of each size. For one library, it
// also tells by how much the distinct pairs would grow with 1 to 100 times the reads.
func (m *Metrics) appendHistogram(dst []byte) []byte {
	gain, all, optical, other := map[int64]float64{}, map[int64]float64{}, map[int64]float64{}, map[int64]float64{}
	if total := m.Total(); len(m.Libraries) == 1 && total.librarySize() > 0 {
		size := float64(total.librarySize())
		for times := int64(1); times <= 100; times++ {
			gain[times] = -size * math.Expm1(-float64(times*total.Pairs)/size) / float64(total.Pairs-total.PairDuplicates)
		}
	}
	for size, sets := range m.sizes {
		all[size.pairs] += float64(sets)
		other[size.pairs-size.optical] += float64(sets)
		if size.optical > 0 {
			optical[size.optical+1] += float64(sets)
		}
	}
	families := map[int64]float64{}
	for size, n := range m.families {
		families[size] = float64(n)
	}
	columns := []column{{"CoverageMult", gain}, {"all_sets", all}, {"optical_sets", optical}, {"non_optical_sets", other}, {"umi_families", families}}
	if columns = slices.DeleteFunc(columns, func(c column) bool { return len(c.values) == 0 }); len(columns) == 0 {
		return dst
	}

	label := "set_size"
	if len(gain) > 0 {
		label = "BIN"
	}
	dst = append(append(dst, "## HISTOGRAM\tjava.lang.Double\n"...), label...)
	var bins []int64
	for _, c := range columns {
		dst = append(append(dst, '\t'), c.name...)
		bins = slices.AppendSeq(bins, maps.Keys(c.values))
	}
	slices.Sort(bins)
	for _, bin := range slices.Compact(bins) {
		dst = fmt.Appendf(dst, "\n%d.0", bin)
		for _, c := range columns {
			dst = append(append(dst, '\t'), decimal(c.values[bin])...)
		}
	}
	return append(dst, '\n')
}

// decimal writes x with up to six decimals.
func decimal(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
}
