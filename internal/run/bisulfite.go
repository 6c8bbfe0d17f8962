package run

import (
	"fmt"
	"slices"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

const (
	// protocolReads tell the share of each strand to a point or so.
	protocolReads = 8192

	// In RRBS, most reads start with the rest of a restriction site, or half of them if it is
	// not directional. In other libraries even TTT starts no more than a fifth.
	siteLen, sitePercent, leastSiteReads = 3, 40, 100

	sharedEnds = "most reads start with the same bases, as in RRBS or amplicons, where different molecules share their ends " +
		"and would be marked as duplicates; leave out --mark-duplicates, or give --umi"
)

// learnProtocol looks at the start of a source of bisulfite reads, says what it
// finds, and tells the mappers, which must be idle.
func (j *job) learnProtocol(source *readSource, fixed mapper.Protocol, mappers []*mapper.Mapper, reporter report.Reporter) error {
	reads, err := source.reads.PeekReads(protocolReads)
	if err != nil || len(reads) == 0 {
		return err
	}
	if err := refuseLong(source, reads); err != nil {
		return err
	}
	learned, complementary := mapper.LearnProtocol(reads)
	source.usual = learned
	for _, m := range mappers {
		m.ExpectProtocol(learned)
	}
	prefix := j.messagePrefix(source)
	found := fmt.Sprintf("%.1f%% of the first fragments were read from a complementary strand", 100*complementary)
	switch source.protocol = learned; {
	case learned == 0:
		reporter.Warn(prefix + "few of the first reads lack C or G, as converted reads do; if these are ordinary reads, leave out --meth")
	case fixed == 0:
		reporter.Note(fmt.Sprintf("%sthe protocol is %v: %s", prefix, learned, found))
	case fixed != learned && fixed != mapper.NonDirectional:
		reporter.Warn(fmt.Sprintf("%s--protocol is %v, but the reads look %v: %s; leave the flag out to map them all", prefix, fixed, learned, found))
	}
	if fixed != 0 {
		source.protocol = fixed
	}
	if j.Output.Finishing.marksByPlaceAlone() && startAtSites(reads) {
		reporter.Warn(prefix + sharedEnds)
	}
	return nil
}

// warnOfSharedEnds looks at the first records of a merge, as learnProtocol does at reads.
func (j *job) warnOfSharedEnds(records []byte) {
	var reads []seqio.Read
	for record := range bam.Records(records) {
		if _, converted := record.ConvertedStrand(); converted && record.Flags()&(sam.Read2|sam.Secondary|sam.Supplementary) == 0 {
			reads = append(reads, seqio.Read{Bases: record.AppendReadBases(nil)})
		}
	}
	if j.Output.Finishing.marksByPlaceAlone() && startAtSites(reads) {
		j.Reporter.Warn(sharedEnds)
	}
}

// startAtSites reports whether many single reads or first mates start alike, but for conversion.
func startAtSites(reads []seqio.Read) bool {
	starts, total, most := map[[siteLen]byte]int{}, 0, 0
	for i := range reads {
		if r := &reads[i]; r.Mate != seqio.Second && len(r.Bases) >= siteLen {
			start := [siteLen]byte(r.Bases)
			if start[0] == 'C' { // the site's CpG, methylated
				start[0] = 'T'
			}
			starts[start]++
			total, most = total+1, max(most, starts[start])
		}
	}
	return total >= leastSiteReads && 100*most >= sitePercent*total
}

func refuseLong(source *readSource, reads []seqio.Read) error {
	i := slices.IndexFunc(reads, func(r seqio.Read) bool { return len(r.Bases) > fastx.LongRead })
	if i < 0 {
		return nil
	}
	return fmt.Errorf("%s: the read %q has %d bases, but --meth is for short reads, of up to %d; "+
		"long reads carry their methylation in the tags MM and ML, which strmap keeps without --meth",
		source.name(), reads[i].Name, len(reads[i].Bases), fastx.LongRead)
}

// protocols returns the names of the sources' protocols, each once.
func (j *job) protocols() (names []string) {
	for _, source := range j.sources {
		if name := source.protocol.String(); source.bisulfite && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
