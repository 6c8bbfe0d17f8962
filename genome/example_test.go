package genome_test

import (
	"fmt"
	"log"

	"github.com/strmap/strmap/genome"
)

func ExampleOpen() {
	g, err := genome.Open("../testdata/format1.fa.smi")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = g.Close() }()

	contig := g.Contigs()[g.ContigAt(1300)]
	fmt.Println(contig.Name, contig.Start, contig.Len)
	fmt.Printf("%s\n", g.AppendLetters(nil, contig.Start, contig.Start+12))
	// Output:
	// second 1200 800
	// NNNNRYGATTAC
}
