package stats

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"time"

	"github.com/strmap/strmap/internal/watch/coverage"
	"github.com/strmap/strmap/internal/watch/methylation"
	"github.com/strmap/strmap/internal/watch/qc"
)

// MultiQC reads these reports as its "custom content": it finds them by the end
// of their names, takes one table or plot from each file, and joins the files of
// many samples by their id.

// MultiQCSuffix ends the name of a file that MultiQC reads.
const MultiQCSuffix = "_mqc.json"

// Run is what a report tells of.
type Run struct {
	Tally      *Tally
	Elapsed    time.Duration
	PeakMemory int64       // in bytes
	Duplicates *Duplicates // nil unless they were marked
	Protocol   string      // of bisulfite reads; of each kind of lane, if they differ

	// Each is nil unless the records were watched for it.
	QC          *qc.Counts
	Coverage    *coverage.Summary
	Methylation *methylation.Counts
}

// ProvesUnique reports whether the tally of proved reads means anything. The NM of a
// bisulfite read counts its converted bases, so its ZK is seldom above that.
func (r Run) ProvesUnique() bool { return r.Protocol == "" && r.Methylation == nil }

// Duplicates counts the mapped reads that were marked as duplicates.
type Duplicates struct{ Reads int64 }

// ReportPaths returns the files of a report. The table goes to path. If MultiQC
// would read that, each plot goes beside it.
func ReportPaths(path string, bisulfite bool) []string {
	paths := []string{path}
	if stem, ok := strings.CutSuffix(path, MultiQCSuffix); ok {
		for _, p := range plotsFor(bisulfite) {
			paths = append(paths, stem+"_"+p.name+MultiQCSuffix)
		}
	}
	return paths
}

// Report returns the contents of each of its ReportPaths. The run must have its QC.
func (r Run) Report(path string) ([][]byte, error) {
	sample := sampleName(path)
	sections := []section{r.table(sample)}
	if strings.HasSuffix(path, MultiQCSuffix) {
		for _, p := range plotsFor(r.Methylation != nil) {
			s := p.draw(r, sample)
			s.ID, s.Type = "strmap_"+p.name, "linegraph"
			sections = append(sections, s)
		}
	}
	var files [][]byte
	for _, s := range sections {
		s.ParentID, s.ParentName = "strmap", "strmap"
		s.ParentDescription = "strmap maps DNA reads to a reference genome."
		s.Plot.ID, s.Plot.Title = s.ID+"_plot", "strmap: "+s.Name
		text, err := json.MarshalIndent(s, "", "  ")
		if err != nil {
			return nil, err
		}
		files = append(files, append(text, '\n'))
	}
	return files, nil
}

// sampleName names the sample after its report. MultiQC puts the name into its
// page as it is, so characters that mean something in HTML are replaced.
func sampleName(path string) string {
	name := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(path), MultiQCSuffix), ".json")
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>&"'\`, r) {
			return '_'
		}
		return r
	}, name)
}

type section struct {
	ID                string            `json:"id"`
	Name              string            `json:"section_name"`
	Description       string            `json:"description"`
	ParentID          string            `json:"parent_id"`
	ParentName        string            `json:"parent_name"`
	ParentDescription string            `json:"parent_description"`
	Type              string            `json:"plot_type"`
	Protocol          string            `json:"protocol,omitempty"`
	Plot              plot              `json:"pconfig"`
	Columns           object[column]    `json:"headers,omitempty"`
	Samples           map[string]values `json:"data"`
	Counts            map[string]values `json:"counts,omitempty"` // behind a plot of rates; MultiQC passes over them
}

type plot struct {
	ID     string `json:"id"`
	Title  string `json:"title"`
	XLabel string `json:"xlab,omitempty"`
	YLabel string `json:"ylab,omitempty"`
	YLog   bool   `json:"yLog,omitempty"`
}

type column struct {
	Title       string `json:"title"`
	Description string `json:"description"`
	Format      string `json:"format"`
	Suffix      string `json:"suffix,omitempty"`
	Min         int    `json:"min"`
	Max         int    `json:"max,omitempty"`
	Hidden      bool   `json:"hidden,omitempty"`
}

type values = object[float64]

// object is a JSON object that keeps the order of its members, as a map would not.
type object[T column | float64] []member[T]

type member[T column | float64] struct {
	key   string // needs no escaping
	value T
}

func (o object[T]) MarshalJSON() ([]byte, error) {
	members := make([]string, len(o))
	for i, m := range o {
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		members[i] = `"` + m.key + `":` + string(value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}
