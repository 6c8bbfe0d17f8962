package coverage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strmap/strmap/internal/format/bed"
	"github.com/strmap/strmap/seqio"
)

// Targets finds the intervals of a BED file on the contigs. The warnings tell of those
// that it leaves out or shortens.
func Targets(file *bed.File, contigs []seqio.Contig) (targets []Region, warnings []string, err error) {
	numbers := make(map[string]int, len(contigs))
	for i, contig := range contigs {
		numbers[contig.Name] = i
	}
	var unknown, empty, shortened []bed.Interval
	for _, in := range file.Intervals {
		contig, known := numbers[in.Contig]
		switch {
		case !known:
			unknown = append(unknown, in)
		case in.Start == in.End:
			empty = append(empty, in)
		case in.Start >= contigs[contig].Len:
			return nil, nil, fmt.Errorf("%s: line %d: starts at %d, but %s has only %d bases; is the file for another assembly?",
				file.Name, in.Line, in.Start, in.Contig, contigs[contig].Len)
		default:
			if in.End > contigs[contig].Len {
				shortened = append(shortened, in)
			}
			targets = append(targets, Region{contig, in.Start, min(in.End, contigs[contig].Len)})
		}
	}
	warnings = slices.Clone(file.Warnings)
	tell := func(intervals []bed.Interval, fault, result string) {
		message := fmt.Sprintf("%s: line %d: %s", file.Name, intervals[0].Line, fault)
		if len(targets) == 0 && err == nil {
			err = fmt.Errorf("%s; no interval is left to count", message)
		}
		warnings = append(warnings, fmt.Sprintf("%s; %s: %d of %d", message, result, len(intervals), len(file.Intervals)))
	}
	if len(unknown) > 0 {
		tell(unknown, describeUnknown(unknown[0].Contig, contigs), "intervals left out for such contigs")
	}
	if len(empty) > 0 {
		tell(empty, "ends where it starts, so it holds no base (BED counts starts from 0)", "such intervals left out")
	}
	if len(shortened) > 0 {
		tell(shortened, "passes the end of "+shortened[0].Contig, "intervals cut at their contig's end")
	}
	return targets, warnings, err
}

// describeUnknown says what the reference seems to call a contig.
func describeUnknown(name string, contigs []seqio.Contig) string {
	bare := func(name string) string {
		if name = strings.TrimPrefix(strings.ToLower(name), "chr"); name == "mt" {
			return "m"
		}
		return name
	}
	fault := fmt.Sprintf("the reference has no contig %q", name)
	for _, contig := range contigs {
		if bare(contig.Name) == bare(name) {
			return fmt.Sprintf("%s, but has %q, so rename the contigs in this file", fault, contig.Name)
		}
	}
	if len(contigs) > 0 {
		fault += fmt.Sprintf(" (its first is %q)", contigs[0].Name)
	}
	return fault
}
