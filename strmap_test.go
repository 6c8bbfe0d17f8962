package strmap_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strmap/strmap"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/run"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// batches gives its reads seven at a time, which divides pairs, and then its error.
type batches struct {
	reads []seqio.Read
	end   error
}

func (b *batches) Next() (batch []seqio.Read, err error) {
	n := min(7, len(b.reads))
	if batch, b.reads = b.reads[:n], b.reads[n:]; n == 0 {
		return nil, b.end
	}
	return batch, nil
}

func TestMapGivesTheCommandsRecords(t *testing.T) {
	contigs := simulate.RandomGenome(simulate.HumanLike(1, 50_000))
	var reads []seqio.Read
	for _, insert := range []float64{2500, 300} { // neither the mapper's guess nor the start of the input suits all
		simulator := must(simulate.New(contigs, simulate.Options{Seed: 1, ReadLen: 60, Paired: true, InsertMean: insert, InsertStdDev: 20}))
		reads = append(reads, must(simulator.Reads(2048))...)
	}
	mates, folder := simulate.FASTQ(reads), t.TempDir()
	path := func(name string) string { return filepath.Join(folder, name) }
	for name, text := range map[string][]byte{"ref.fa": simulate.FASTA(contigs), "1.fq": mates[0], "2.fq": mates[1]} {
		if err := os.WriteFile(path(name), text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	must(run.Map(t.Context(), run.Config{
		Reference: path("ref.fa"), Inputs: []run.Input{{Paths: []string{path("1.fq"), path("2.fq")}}}, Output: run.Output{Path: path("out.sam")},
		Program: run.Program{Version: "1", Args: []string{"strmap"}}, Threads: 2, Reporter: report.Silent{},
	}, run.MapOptions{Mapper: mapper.DefaultOptions()}))
	want := slices.DeleteFunc(slices.Collect(strings.Lines(string(must(os.ReadFile(path("out.sam")))))), func(line string) bool { return line[0] == '@' })

	g := must(genome.Build(t.Context(), path("ref.fa"), genome.BuildOptions{}))
	var listed []seqio.Contig
	for _, contig := range g.Contigs() {
		listed = append(listed, seqio.Contig{Name: contig.Name, Len: contig.Len})
	}
	encoder := seqio.Encoder{Header: must(seqio.NewHeader(listed))}
	files := must(seqio.OpenReads(seqio.ReadOptions{}, path("1.fq"), path("2.fq")))
	for threads, source := range map[int]strmap.Source{0: files, 3: &batches{reads, io.EOF}} {
		var got []string
		err := strmap.Map(t.Context(), g, source, mapper.DefaultOptions(), threads, func(records []seqio.Record) error {
			for i := range records {
				got = append(got, string(encoder.AppendSAM(nil, &records[i])))
			}
			return nil
		})
		if err != nil || len(got) < len(reads) || !slices.Equal(got, want) {
			t.Errorf("%T gave %d records, which are not the command's %d: %v", source, len(got), len(want), err)
		}
	}
	if _, err := files.Next(); err == nil {
		t.Error("a reader gives reads after Map")
	}
	if err := files.Close(); err != nil {
		t.Errorf("Map has closed the reader: %v", err)
	}
}

func TestMapStopsAtTheFirstError(t *testing.T) {
	g := must(genome.Build(t.Context(), "testdata/lambda.fa", genome.BuildOptions{}))
	read := func(name string, mate seqio.Mate) seqio.Read {
		return seqio.Read{Name: []byte(name), Bases: []byte("ACGT"), Mate: mate}
	}
	many := slices.Repeat([]seqio.Read{read("a", seqio.Single)}, 20_000)
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	for _, c := range []struct {
		want    string
		source  batches
		threads int
		emit    func() error
	}{
		{want: "no network", source: batches{many, errors.New("no network")}},
		{want: "-1 threads", source: batches{many, io.EOF}, threads: -1},
		{want: `read 1, "a", is a first mate that no second follows`, source: batches{[]seqio.Read{read("a", seqio.First), read("b", seqio.Single)}, io.EOF}},
		{want: `read 1, "a", is a first mate that no second follows`, source: batches{[]seqio.Read{read("a", seqio.First)}, io.EOF}},
		{want: "follows no first", source: batches{[]seqio.Read{read("a", seqio.Second)}, io.EOF}},
		{want: "a name that SAM does not allow", source: batches{[]seqio.Read{read("a\tb", seqio.Single)}, io.EOF}},
		{want: "0 bases but 1 qualities", source: batches{[]seqio.Read{{Name: []byte("a"), Qualities: []byte("I")}}, io.EOF}},
		{want: "disk full", source: batches{many, io.EOF}, emit: func() error { return errors.New("disk full") }},
		{want: "enough", source: batches{many, io.EOF}, emit: func() error { cancel(errors.New("enough")); return nil }},
	} {
		err := strmap.Map(ctx, g, &c.source, mapper.DefaultOptions(), c.threads, func([]seqio.Record) error {
			if c.emit == nil {
				return nil
			}
			return c.emit()
		})
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
