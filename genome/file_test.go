package genome

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/strmap/strmap/internal/system/memory"
	"github.com/strmap/strmap/internal/system/mmap"
)

const smallFASTA = ">one first\nGATTACANNNNCATGGCATRACCGT\n>two\nTTGACCATGACA\n"

func checkRefused(t *testing.T, file []byte, damage string, at int) {
	t.Helper()
	if _, err := readTables(file, 2); !errors.Is(err, ErrBadIndex) {
		t.Fatalf("%s at byte %d gives error %v", damage, at, err)
	}
}

func TestEveryFlippedBitAndEveryCutIsRefused(t *testing.T) {
	g, _ := buildText(t, smallFASTA)
	file := encoded(t, g)
	_, err := readTables(file, 2)
	must(t, err)
	for at := range file {
		checkRefused(t, file[:at], "a cut", at)
		for bit := range 8 {
			file[at] ^= 1 << bit
			checkRefused(t, file, "a flipped bit", at)
			file[at] ^= 1 << bit
		}
	}
	checkRefused(t, append(file, 0), "an added byte", len(file))
}

func TestEveryChunkIsChecked(t *testing.T) {
	tables := make([][]byte, tableCount)
	tables[2], tables[7] = make([]byte, 2*chunkBytes+77), make([]byte, chunkBytes)
	_, _ = rand.NewChaCha8([32]byte{}).Read(tables[2])
	var buffer bytes.Buffer
	must(t, writeTables(&buffer, formatVersion, tables))
	file := buffer.Bytes()
	if got, err := readTables(file, 2); err != nil || !slices.EqualFunc(got, tables, bytes.Equal) {
		t.Fatalf("the tables changed, or gave error %v", err)
	}
	for _, at := range []int{chunkBytes - 1, chunkBytes, 2*chunkBytes + 5, 3 * chunkBytes, len(file) - 9} {
		file[at] ^= 1
		checkRefused(t, file, "a flipped bit", at)
		file[at] ^= 1
	}
}

func TestOpenSaysWhatIsWrong(t *testing.T) {
	g, path := buildText(t, smallFASTA)
	file := string(encoded(t, g))
	for want, text := range map[string]string{
		"it is empty":            "",
		"not written by strmap":  smallFASTA,
		"cut short":              file[:len(file)/2],
		"format 2, from a newer": file[:8] + "\x02" + file[9:],
		"match their checksum":   file[:200] + "x" + file[201:],
	} {
		_, err := Open(writeFile(t, path+".smi", text))
		if !errors.Is(err, ErrBadIndex) || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestIndexLargerThanMemoryIsRefused(t *testing.T) {
	file, err := os.Open(keptIndex)
	must(t, err)
	defer func() { must(t, file.Close()) }()
	if mmap.InMemory(file) {
		t.Skip("the checkout is in memory, where an index costs nothing more")
	}
	defer func() { freeMemory = memory.Available }()
	freeMemory = func() int64 { return memory.MB }
	if _, err := Open(keptIndex); err == nil || !strings.Contains(err.Error(), "needs 49 MB of memory") {
		t.Errorf("got error %v", err)
	}
}

// fullDisk fails one write, at its last byte of room, and takes all later ones.
type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	room := d.room
	if d.room -= len(p); room >= 0 && d.room < 0 {
		return room, os.ErrInvalid
	}
	return len(p), nil
}

func TestWriteErrorAtEveryByteIsReported(t *testing.T) {
	g, _ := buildText(t, smallFASTA)
	for room := range encoded(t, g) {
		if err := g.Encode(&fullDisk{room}); !errors.Is(err, os.ErrInvalid) {
			t.Fatalf("a failure after %d bytes gives error %v", room, err)
		}
	}
}

func TestReadersSeeOneWholeIndexWhileOthersSave(t *testing.T) {
	first, path := buildText(t, smallFASTA)
	second, _ := buildText(t, ">other\n"+strings.Repeat("ACCGTTAG", 900))
	path += ".smi"
	must(t, first.Save(path))
	early, err := Open(path)
	must(t, err)
	closeAtEnd(t, early)

	var writers sync.WaitGroup
	defer writers.Wait()
	for _, g := range []*Genome{first, second} {
		writers.Go(func() {
			for range 20 {
				if err := g.Save(path); err != nil {
					t.Error(err)
				}
			}
		})
	}
	for range 60 {
		g, err := Open(path)
		must(t, err)
		if file := encoded(t, g); !bytes.Equal(file, encoded(t, first)) && !bytes.Equal(file, encoded(t, second)) {
			t.Error("a reader saw neither index")
		}
		must(t, g.Close())
	}
	must(t, second.Save(path))
	if !bytes.Equal(encoded(t, early), encoded(t, first)) {
		t.Error("an open index changed when its file was replaced")
	}
}

// keptIndex was written in format 1, which every release must go on reading.
const keptIndex = "../testdata/format1.fa.smi"

func TestFormat1IsUnchanged(t *testing.T) {
	kept, err := os.ReadFile(keptIndex)
	must(t, err)
	g, err := Build(t.Context(), strings.TrimSuffix(keptIndex, ".smi"), BuildOptions{})
	must(t, err)
	if !bytes.Equal(encoded(t, closeAtEnd(t, g)), kept) {
		t.Error("the index's bytes have changed; a change of layout needs a new format version")
	}
}

// FuzzIndexFile tries its input as a file, and then as one table of a file with
// good checksums, which no mutation would find.
func FuzzIndexFile(f *testing.F) {
	seed, _ := buildText(f, smallFASTA)
	tables, err := readTables(encoded(f, seed), 1)
	must(f, err)
	f.Add(encoded(f, seed), uint8(0))
	for i, table := range tables {
		f.Add(bytes.Clone(table), uint8(i))
		f.Add(bytes.Clone(table[1:]), uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, table uint8) {
		changed := slices.Clone(tables)
		changed[table%tableCount] = data
		var resealed bytes.Buffer
		must(t, writeTables(&resealed, formatVersion, changed))
		for _, file := range [][]byte{bytes.Clone(data), resealed.Bytes()} {
			var g Genome
			found, err := readTables(file, 1)
			if err == nil {
				err = g.useTables(found)
			}
			if err == nil {
				checkContigAt(t, &g)
				if letters := g.AppendLetters(nil, 0, g.Len()); int64(len(letters)) != seed.Len() {
					t.Errorf("the genome has %d letters", len(letters))
				}
			} else if !errors.Is(err, ErrBadIndex) {
				t.Errorf("got error %v", err)
			}
		}
	})
}
