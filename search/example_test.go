package search_test

import (
	"fmt"
	"log"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/search"
)

func Example() {
	// genome.Open reads an index from a file instead.
	g, err := genome.New([]string{"plasmid"}, [][]byte{
		[]byte("TTGTAAAACGACGGCCAGTGAATTCCCTTAGGACTGGCCGTGTTTTACAA"),
	})
	if err != nil {
		log.Fatal(err)
	}
	searcher, err := search.New(g, search.Options{Edits: 1})
	if err != nil {
		log.Fatal(err)
	}
	results, err := searcher.Search([]byte("GTAAAACGACGGCCAGT"), []byte("CAGGAAACAGCTATGAC"))
	if err != nil {
		log.Fatal(err)
	}
	for read, result := range results {
		fmt.Println("read", read, "has", result.Len(), "matches")
		for m := range result.Matches() {
			fmt.Println(g.Contigs()[m.Contig].Name, m.Pos, m.Reverse, m.Cigar, m.Edits)
		}
	}
	// Output:
	// read 0 has 2 matches
	// plasmid 2 false 17M 0
	// plasmid 32 true 9M1I7M 1
	// read 1 has 0 matches
}
