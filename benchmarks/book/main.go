// Book repeats the comparisons of T. Mailund's "String Algorithms in C" with
// strmap's implementations, and draws them as SVG:
//
//	go run ./benchmarks/book -o docs/book
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/strmap/strmap/benchmarks/internal/plot"
)

const chartsPerRow = 3

// A figure is one SVG file.
type figure struct {
	name   string
	charts func(*bench) ([]plot.Chart, error)
}

var figures = []figure{
	{"construction", (*bench).construction},
	{"lazy", (*bench).lazy},
	{"scanning", (*bench).scanning},
	{"mismatches", (*bench).mismatches},
	{"lookup", (*bench).lookup},
	{"approximate", (*bench).approximate},
}

func main() {
	log.SetFlags(0)
	folder := flag.String("o", "docs/book", "write the plots into `FOLDER`")
	letters := flag.Int("letters", 1_000_000, "the length of the longest text")
	flag.Parse()
	if *letters < minLetters || flag.NArg() > 0 {
		log.Fatalf("usage: book [-o FOLDER] [-letters N], with N at least %d", minLetters)
	}
	runtime.GOMAXPROCS(1)
	if err := run(newBench(*letters, 100*time.Millisecond), *folder); err != nil {
		log.Fatal(err)
	}
}

func run(b *bench, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, f := range figures {
		log.Printf("measuring %s", f.name)
		charts, err := f.charts(newBench(b.letters, b.duration)) // so that its texts do not depend on other figures
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		if err := os.WriteFile(filepath.Join(folder, f.name+".svg"), plot.SVG(chartsPerRow, charts...), 0o666); err != nil {
			return err
		}
	}
	return nil
}
