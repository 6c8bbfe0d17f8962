package run

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

func writeFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// mapLines returns the @RG lines and the records that Map writes.
func mapLines(t *testing.T, ref string, inputs ...Input) (groups, records []string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out.sam")
	config := Config{
		Reference: ref, Inputs: inputs, Output: Output{Path: path},
		Program: Program{"1", []string{"strmap"}}, Threads: 3, Reporter: report.Silent{},
	}
	if _, err := Map(t.Context(), config, MapOptions{Mapper: mapper.DefaultOptions()}); err != nil {
		t.Fatal(err)
	}
	sam, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(sam)) {
		if strings.HasPrefix(line, "@RG") {
			groups = append(groups, line)
		} else if line[0] != '@' {
			records = append(records, line)
		}
	}
	return groups, records
}

func TestEachSourceHasItsOwnReadGroupAndInserts(t *testing.T) {
	const pairs = 400
	contigs := simulate.RandomGenome(simulate.HumanLike(1, 50_000))
	ref := writeFile(t, "ref.fa", simulate.FASTA(contigs))
	var lanes []Input
	var wantGroups, want []string
	for _, insert := range []float64{250, 3000} {
		simulator, err := simulate.New(contigs, simulate.Options{Seed: 1, ReadLen: 100, Paired: true, InsertMean: insert, InsertStdDev: 20})
		if err != nil {
			t.Fatal(err)
		}
		reads, err := simulator.Reads(pairs)
		if err != nil {
			t.Fatal(err)
		}
		mates := simulate.FASTQ(reads)
		lane := Input{
			Paths:     []string{writeFile(t, "1.fq", mates[0]), writeFile(t, "2.fq", mates[1])},
			ReadGroup: fmt.Sprintf("@RG\tID:lane%.0f", insert),
		}
		groups, records := mapLines(t, ref, lane)
		lanes, wantGroups, want = append(lanes, lane), append(wantGroups, groups...), append(want, records...)
	}
	groups, got := mapLines(t, ref, lanes...)
	if len(groups) != len(lanes) || !slices.Equal(groups, wantGroups) {
		t.Errorf("got read groups %q, want %q", groups, wantGroups)
	}
	if len(got) < 2*pairs*len(lanes) || !slices.Equal(got, want) {
		t.Errorf("the lanes together give %d records, which are not the %d that they give alone", len(got), len(want))
	}
}

// unplacer leaves every read unmapped.
type unplacer struct{}

func (unplacer) Place(_ position, reads []seqio.Read, emit func([]seqio.Record) error) error {
	var records []seqio.Record
	for i := range reads {
		records = append(records, seqio.Record{Read: &reads[i], Flags: seqio.Unmapped})
	}
	return emit(records)
}

// keepingSink holds the records' names by their position in the run, as a sink that
// sorts would, and notes how many it has at the end.
type keepingSink struct {
	strings.Builder
	mu       sync.Mutex
	names    map[int64]string
	finished int
}

func (*keepingSink) Start() error            { return nil }
func (s *keepingSink) NewIntake() sinkIntake { return &keepingIntake{sink: s} }

func (s *keepingSink) Finish(context.Context, report.Reporter) error {
	s.finished = len(s.names)
	return nil
}

type keepingIntake struct {
	sink *keepingSink
	at   position
}

func (in *keepingIntake) Begin(at position)           { in.at = at }
func (*keepingIntake) End(dst []byte) ([]byte, error) { return dst, nil }

func (in *keepingIntake) Add(dst []byte, records []seqio.Record) ([]byte, error) {
	in.sink.mu.Lock()
	defer in.sink.mu.Unlock()
	for _, record := range records {
		in.sink.names[in.at.inRun] = fmt.Sprintf("%s %d %s", in.at.source.group.ID, in.at.inSource, record.Read.Name)
		in.at.inRun++
		in.at.inSource++
	}
	return dst, nil
}

func TestSinksLearnEachReadsPosition(t *testing.T) {
	var sources []*readSource
	var want []string
	for _, reads := range []int{700, 0, 1000} {
		id, fasta := fmt.Sprint("lane", reads), ""
		for i := range reads {
			fasta += fmt.Sprintf(">r%d\nACGT\n", i)
			want = append(want, fmt.Sprintf("%s %d r%[2]d", id, i))
		}
		source, err := openSource(Input{Text: fasta}, readGroup{ID: id}, false)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(source.close)
		sources = append(sources, source)
	}
	sink := &keepingSink{names: map[int64]string{}}
	tally, err := flow(t.Context(), sources, []readPlacer{unplacer{}, unplacer{}, unplacer{}}, []recordSink{sink}, report.Silent{})
	if err != nil {
		t.Fatal(err)
	}
	if tally.Reads != int64(len(want)) || sink.finished != len(want) {
		t.Errorf("of %d reads, %d were counted, and the sink finished with %d", len(want), tally.Reads, sink.finished)
	}
	for i, name := range want {
		if got := sink.names[int64(i)]; got != name {
			t.Fatalf("read %d is %q, want %q", i, got, name)
		}
	}
}
