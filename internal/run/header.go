package run

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/internal/format/shell"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// Program is what the header says of strmap itself.
type Program struct {
	Version string
	Args    []string
}

// AsBwa reports whether strmap was called by bwa's name, as through a link.
func (p Program) AsBwa() bool { return len(p.Args) > 0 && filepath.Base(p.Args[0]) == "bwa" }

// readGroup is an @RG line and its ID. The zero value is none.
type readGroup struct{ Line, ID string }

// parseReadGroup reads the argument of -R, which may be empty.
func parseReadGroup(arg string) (readGroup, error) {
	if arg == "" {
		return readGroup{}, nil
	}
	line := expandEscapes(arg)
	if !strings.HasPrefix(line, "@RG\t") {
		return readGroup{}, report.Usagef(`-R takes a whole header line, such as '@RG\tID:lane1\tSM:sample1', not %q; is it in quotes?`, arg)
	}
	id := bam.HeaderField(line, "ID")
	if strings.ContainsFunc(id, func(r rune) bool { return r > unicode.MaxASCII }) {
		return readGroup{}, report.Usagef("-R: the ID %q goes into every record, where SAM allows only ASCII", id)
	}
	return readGroup{Line: line, ID: id}, nil
}

// userHeader is what the user adds to the header.
type userHeader struct {
	lines  []string
	groups []readGroup // one for each input
	files  []string    // that were read for it
}

// parseHeader reads the arguments of -H and the inputs' read groups, and checks every line.
func parseHeader(args []string, inputs []Input, sorts bool) (userHeader, error) {
	var h userHeader
	for _, arg := range args {
		lines, err := headerArgLines(arg, sorts)
		if err != nil {
			return h, err
		}
		h.lines = append(h.lines, lines...)
		if !strings.HasPrefix(arg, "@") {
			h.files = append(h.files, arg)
		}
	}
	for _, input := range inputs {
		group, err := parseReadGroup(input.ReadGroup)
		if err != nil {
			return h, err
		}
		if h.groups = append(h.groups, group); group.Line != "" {
			h.lines = appendNew(h.lines, group.Line)
		}
	}
	if _, err := seqio.NewHeader(nil, h.lines...); err != nil {
		return h, report.UsageError{Err: err}
	}
	return h, nil
}

// allLines returns the header's lines: those that each input brings, as BAM does,
// then the user's, and @PG.
func (h userHeader) allLines(inherited [][]string, program Program) []string {
	var lines []string
	for input, brought := range inherited {
		renamed := map[string]string{}
		for _, line := range brought {
			if strings.HasPrefix(line, "@PG") {
				line = fitProgram(line, slices.Concat(lines, h.lines), renamed)
			}
			// With -R, no record is left in the input's read groups. -H may describe one anew.
			replaced := strings.HasPrefix(line, "@RG") && (h.groups[input].Line != "" || hasID(h.lines, "@RG", bam.HeaderField(line, "ID")))
			if !replaced && !slices.Contains(h.lines, line) {
				lines = appendNew(lines, line)
			}
		}
	}
	lines = append(lines, h.lines...)
	return append(lines, program.line(lines))
}

// fitProgram gives an @PG line another ID if a different line has taken its own.
// renamed has the new IDs of the earlier lines of its input, for PP to follow.
func fitProgram(line string, others []string, renamed map[string]string) string {
	if previous := bam.HeaderField(line, "PP"); renamed[previous] != "" {
		line = strings.Replace(line, "\tPP:"+previous, "\tPP:"+renamed[previous], 1)
	}
	if slices.Contains(others, line) {
		return line
	}
	id := bam.HeaderField(line, "ID")
	renamed[id] = freeProgramID(id, others)
	return strings.Replace(line, "\tID:"+id, "\tID:"+renamed[id], 1)
}

func freeProgramID(wanted string, lines []string) string {
	id := wanted
	for n := 1; hasID(lines, "@PG", id); n++ {
		id = wanted + "." + strconv.Itoa(n)
	}
	return id
}

func hasID(lines []string, kind, id string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, kind) && bam.HeaderField(line, "ID") == id })
}

// line returns strmap's @PG line, chained to the last of the other lines'.
func (p Program) line(others []string) string {
	line := "@PG\tID:" + freeProgramID("strmap", others) + "\tPN:strmap"
	for _, other := range slices.Backward(others) {
		if strings.HasPrefix(other, "@PG") {
			line += "\tPP:" + bam.HeaderField(other, "ID")
			break
		}
	}
	words := make([]string, len(p.Args))
	for i, arg := range p.Args {
		words[i] = shell.Word(arg)
	}
	return line + "\tVN:" + p.Version + "\tCL:" + strings.Join(words, " ")
}

// headerArgLines returns the lines that one -H stands for. A run that sorts
// states the order itself, so it takes the header of a sorted file too.
func headerArgLines(arg string, sorts bool) ([]string, error) {
	tidy := func(line string) string {
		if line = expandEscapes(line); sorts && strings.HasPrefix(line, "@HD") {
			return strings.Replace(line, "\tSO:coordinate", "", 1)
		}
		return line
	}
	if strings.HasPrefix(arg, "@") {
		return []string{tidy(arg)}, nil
	}
	file, err := infile.Open(arg)
	if err != nil {
		return nil, fmt.Errorf("-H takes a line that starts with @, or a file: %w", err)
	}
	defer func() { _ = file.Close() }() // it was only read
	var lines []string
	scanner := bufio.NewScanner(file)
	scanner.Buffer(nil, infile.MaxLineLen)
	for scanner.Scan() {
		if line := strings.TrimRight(scanner.Text(), " \t"); strings.HasPrefix(line, "@") {
			lines = append(lines, tidy(line))
		}
	}
	if err := scanner.Err(); err != nil {
		return nil, fmt.Errorf("-H %s: %w", arg, err)
	}
	if _, err := seqio.NewHeader(nil, lines...); err != nil {
		return nil, fmt.Errorf("%s: %w", arg, err)
	}
	if len(lines) == 0 {
		return nil, fmt.Errorf("%s: no line starts with @; -H takes a SAM header as text", arg)
	}
	return lines, nil
}

// expandEscapes reads backslashes as bwa does, in a line that has no real tab.
// The line breaks that it may make are refused later.
func expandEscapes(line string) string {
	if strings.Contains(line, "\t") {
		return line
	}
	return strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\r`, "\r", `\\`, `\`).Replace(line)
}

func appendNew(lines []string, line string) []string {
	if slices.Contains(lines, line) {
		return lines
	}
	return append(lines, line)
}
