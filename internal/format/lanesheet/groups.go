package lanesheet

import (
	"bufio"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
)

// readGroups returns the @RG line of each row of a sample, whose files have been found.
func (t *table) readGroups(sample rows) (lines []string, err error) {
	taken := takenIDs{}
	for _, r := range sample {
		id := r.cells[idColumn]
		if strings.ContainsFunc(id, notASCII) {
			return nil, fmt.Errorf("line %d: the read group's ID %q goes into every record, where SAM allows only ASCII", r.line, id)
		}
		taken[id] = true
	}
	t.separateFlowCells(sample, taken)
	first := map[string]int{} // by ID
	for i, r := range sample {
		if t.takeFromBAM(r); r.cells[idColumn] == "" {
			r.cells[idColumn] = taken.next(r.defaultID())
		}
		line, err := r.readGroup()
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", r.line, err)
		}
		id := r.cells[idColumn]
		if other, ok := first[id]; !ok {
			first[id] = i
		} else if lines[other] != line {
			return nil, fmt.Errorf("line %d: has the read group ID %q, as line %d does, but describes it differently; give each its own RGID",
				r.line, id, sample[other].line)
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// takenIDs are those of a sample's read groups.
type takenIDs map[string]bool

// next takes the stem, with a number after it if need be.
func (taken takenIDs) next(stem string) string {
	id := stem
	for n := 2; taken[id]; n++ {
		id = stem + "." + strconv.Itoa(n)
	}
	taken[id] = true
	return id
}

// origin tells apart rows that have one RGID by chance. Illumina makes it of the
// barcodes and the lane, so a library has the same on each flow cell.
type origin struct {
	id       string
	header   *header // each of the sheets that were joined has its own
	flowCell string
	line     int // only in Illumina's list, which repeats no ID, if the flow cell is unknown
}

// separateFlowCells gives a new ID to rows that share theirs with one of another origin.
func (t *table) separateFlowCells(sample rows, taken takenIDs) {
	byID := map[string]rows{}
	for _, r := range sample {
		byID[r.cells[idColumn]] = append(byID[r.cells[idColumn]], r)
	}
	ids := map[origin]string{}
	for _, r := range sample {
		id := r.cells[idColumn]
		if id == "" || len(byID[id]) == 1 {
			continue
		}
		from := origin{id: id, header: r.header, flowCell: r.flowCell()}
		if from.flowCell == "" && r.header.hasIlluminasColumns() {
			from.line = r.line
		}
		if first := byID[id][0]; r == first {
			ids[from] = id
		} else if ids[from] == "" {
			ids[from] = taken.next(id)
			t.warnf("line %d: has the RGID %q, as line %d does, but seems to be from another flow cell, so its read group is %q",
				r.line, id, first.line, ids[from])
		}
		r.cells[idColumn] = ids[from]
	}
}

// illuminaName starts a FASTQ whose reads are called INSTRUMENT:RUN:FLOWCELL:LANE:TILE:X:Y.
var illuminaName = regexp.MustCompile(`^@([^:\s]+:\d+:[^:\s]+)(:\d+){4}`)

// flowCell returns what a column or the first read's name says of the flow cell, if anything.
func (r *row) flowCell() string {
	if named := cmp.Or(r.under("flowcell"), r.under("flowcellid"), r.under("fcid")); named != "" {
		return named
	}
	if !isFile(r.paths[0]) {
		return "" // a pipe can be read only once
	}
	file, err := infile.Open(r.paths[0])
	if err != nil {
		return "" // mapping will say why
	}
	defer func() { _ = file.Close() }() // it was only read
	line, _, _ := bufio.NewReader(file).ReadLine()
	if name := illuminaName.FindSubmatch(line); name != nil {
		return string(name[1])
	}
	return ""
}

// defaultID is SAMPLE.LANE.
func (r *row) defaultID() string {
	id := r.cells[sampleColumn]
	if lane := r.cells[laneColumn]; lane != "" {
		id += "." + plainNumber(lane)
	}
	return strings.Map(underscoreNonASCII, id)
}

// plainNumber spells a number in one way, since a spreadsheet may save 1 as 01 or 1.0.
func plainNumber(cell string) string {
	if n, err := strconv.ParseFloat(cell, 64); err == nil && n >= 0 && n < 1000 && n == float64(int(n)) {
		return strconv.Itoa(int(n))
	}
	return cell
}

func notASCII(r rune) bool { return r > unicode.MaxASCII }

func underscoreNonASCII(r rune) rune {
	if notASCII(r) {
		return '_'
	}
	return r
}

// readGroup returns the row's @RG line. Lanes that name no library are taken
// for one, so that duplicates are found across them.
func (r *row) readGroup() (string, error) {
	if r.cells[libraryColumn] == "" {
		r.cells[libraryColumn] = r.cells[sampleColumn]
	}
	fields := []string{"@RG"}
	for _, key := range slices.Concat([]column{idColumn, sampleColumn, libraryColumn}, otherFields) {
		if r.cells[key] == "" {
			continue
		}
		value, err := bam.MendHeaderValue("@RG", string(key), r.cells[key])
		if err != nil {
			return "", fmt.Errorf("%s %q %w", r.header.name(key), r.cells[key], err)
		}
		fields = append(fields, string(key)+":"+value)
	}
	return strings.Join(fields, "\t"), nil
}
