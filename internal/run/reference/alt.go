package reference

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/altfile"
	"github.com/strmap/strmap/internal/format/infile"
)

// altPath returns where a reference's list of ALT contigs would be.
func altPath(ref string) string {
	prefix := fastaOf(ref)
	return firstThere(prefix+".alt", otherSpelling(prefix)+".alt")
}

// LoadAlt says which contigs PREFIX.alt lists as ALT, or returns nil if
// none is. The file need not exist.
func (o Opener) LoadAlt(ref string, g *genome.Genome) ([]bool, error) {
	path := altPath(ref)
	contigs := g.Contigs()
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if i := slices.IndexFunc(contigs, func(c genome.Contig) bool { return strings.HasSuffix(c.Name, "_alt") }); i >= 0 {
			o.Reporter.Warn(fmt.Sprintf("the reference has ALT contigs such as %s, but there is no %s, so reads that also fit one get MAPQ 0; "+
				"add that file, or give -j if this is intended", contigs[i].Name, path))
		}
		if o.AsBwa {
			o.Reporter.Note("read 0 ALT contigs")
		}
		return nil, nil
	}
	file, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	names, err := altfile.Names(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}

	alt, count := make([]bool, len(contigs)), 0
	for i, contig := range contigs {
		if names[contig.Name] {
			alt[i] = true
			count++
		}
	}
	o.Reporter.Note(fmt.Sprintf("read %d ALT contigs from %s", count, path)) // pipelines look for these words of bwa's
	if count == 0 {
		o.Reporter.Warn(fmt.Sprintf("%s lists none of the reference's contigs; is it for another reference?", path))
		return nil, nil
	}
	return alt, nil
}
