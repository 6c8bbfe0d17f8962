package run

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/format/cram"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/testkit/simulate"
	"github.com/strmap/strmap/internal/testkit/testenv"
	"github.com/strmap/strmap/mapper"
)

// cramConfig maps enough reads for several pieces.
func cramConfig(t *testing.T) Config {
	t.Helper()
	contigs := simulate.RandomGenome(simulate.HumanLike(1, 20_000))
	simulator, err := simulate.New(contigs, simulate.Options{Seed: 1, ReadLen: 40, Paired: true, InsertMean: 200, InsertStdDev: 20})
	if err != nil {
		t.Fatal(err)
	}
	reads, err := simulator.Reads(cram.PieceRecords * 11 / 10)
	if err != nil {
		t.Fatal(err)
	}
	mates := simulate.FASTQ(reads)
	return Config{
		Reference: writeFile(t, "ref.fa", simulate.FASTA(contigs)),
		Inputs:    []Input{{Paths: []string{writeFile(t, "1.fq", mates[0]), writeFile(t, "2.fq", mates[1])}}},
		Program:   Program{"1", []string{"strmap"}}, Reporter: report.Silent{},
	}
}

// mapToFile returns the path and the bytes of the file that Map writes.
func mapToFile(t *testing.T, c Config, format output.Format, threads int) (string, []byte) {
	t.Helper()
	c.Output.Path, c.Output.Format, c.Threads = filepath.Join(t.TempDir(), "out"), format, threads
	if _, err := Map(t.Context(), c, MapOptions{Mapper: mapper.DefaultOptions()}); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(c.Output.Path)
	if err != nil {
		t.Fatal(err)
	}
	return c.Output.Path, data
}

// samtoolsView returns a file's records without MD, which comes last from CRAM.
func samtoolsView(t *testing.T, fasta, path string) []byte {
	t.Helper()
	view := exec.CommandContext(t.Context(), testenv.Need(t, "samtools"), "view", "-x", "MD", "-T", fasta, path)
	view.Env = append(os.Environ(), "REF_PATH="+t.TempDir())
	records, err := view.CombinedOutput()
	if err != nil || len(records) == 0 {
		t.Fatalf("%s: %v\n%.500s", view, err, records)
	}
	return records
}

func TestCRAMHasTheRecordsOfSAMOnAnyThreads(t *testing.T) {
	config := cramConfig(t)
	path, want := mapToFile(t, config, output.CRAM, 1)
	if _, got := mapToFile(t, config, output.CRAM, 5); !bytes.Equal(got, want) {
		t.Error("five threads write other bytes than one")
	}
	sam, _ := mapToFile(t, config, output.SAM, 2)
	if !bytes.Equal(samtoolsView(t, config.Reference, path), samtoolsView(t, config.Reference, sam)) {
		t.Error("the CRAM has other records than the SAM")
	}
}

func TestFinishedCRAMHasTheRecordsOfBAM(t *testing.T) {
	for _, sorted := range []bool{true, false} {
		config := cramConfig(t)
		config.Output.Finishing = Finishing{Sort: sorted, MarkDuplicates: true, Memory: 8 * finish.LeastMemory}
		path, want := mapToFile(t, config, output.CRAM, 3)
		if sorted {
			config.Output.Finishing.Memory = finish.LeastMemory
			if _, got := mapToFile(t, config, output.CRAM, 1); !bytes.Equal(got, want) {
				t.Error("less memory and fewer threads give other bytes")
			}
		}
		bam, _ := mapToFile(t, config, output.BAM, 2)
		if !bytes.Equal(samtoolsView(t, config.Reference, path), samtoolsView(t, config.Reference, bam)) {
			t.Errorf("with sorted %t, the CRAM has other records than the BAM", sorted)
		}
	}
}
