package reference

import (
	"regexp"
	"slices"
	"strings"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run/report"
)

// saysCircular finds what assemblers and NCBI write into the header of a circular contig.
var saysCircular = regexp.MustCompile(`(?i)(^|[\s\[;,|])(circular=true|topology=circular)($|[\s\];,|])`)

// Circular says which contigs are circular: those that are named, and those whose FASTA
// headers say so. It returns nil if none is.
func Circular(contigs []genome.Contig, names []string) ([]bool, error) {
	named := make(map[string]bool, len(names))
	for _, name := range names {
		named[strings.TrimSpace(name)] = true
	}
	circular := make([]bool, len(contigs))
	for i, contig := range contigs {
		circular[i] = named[contig.Name] || strings.Contains(contig.Description, "=") && saysCircular.MatchString(contig.Description)
		delete(named, contig.Name)
	}
	for _, name := range names {
		if name = strings.TrimSpace(name); named[name] {
			return nil, report.Usagef("--circular: the reference has no contig %q; %s", name, suggestContig(contigs, name))
		}
	}
	if !slices.Contains(circular, true) {
		return nil, nil
	}
	return circular, nil
}

// suggestContig says what may have been meant by a name that no contig has.
func suggestContig(contigs []genome.Contig, name string) string {
	plain := func(name string) string {
		if name = strings.TrimPrefix(strings.ToLower(name), "chr"); name == "mt" {
			return "m"
		}
		return name
	}
	for _, contig := range contigs {
		if plain(contig.Name) == plain(name) {
			return "did you mean " + contig.Name + "?"
		}
	}
	return "a name is the first word of a FASTA header, such as " + contigs[0].Name
}
