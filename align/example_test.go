package align_test

import (
	"fmt"
	"log"

	"github.com/strmap/strmap/align"
	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/remap"
)

func ExampleBacktracker() {
	g, err := genome.New([]string{"text"}, [][]byte{[]byte("CCGATTACAGGCC")})
	if err != nil {
		log.Fatal(err)
	}
	read := remap.Encode(nil, []byte("GATACAGG"))
	matches, complete := align.NewBacktracker(g.Index()).Search(nil, read, align.Distance{Edits: 1}, 1000)
	for _, m := range matches {
		fmt.Println(g.Index().Locate(nil, []fmindex.Row{m.Rows.Lo}), m.Len, m.Edits)
	}
	fmt.Println(complete)
	// Unordered output:
	// [2] 9 1
	// true
}

func ExampleCloud() {
	var cloud align.Cloud
	for v := range cloud.Variants(remap.Encode(nil, []byte("AC")), align.Distance{Edits: 1}) {
		if len(v.Codes) != 2 {
			fmt.Printf("%d %s\n", v.Codes, v.Cigar)
		}
	}
	// Output:
	// [1] 1I1M
	// [0 0 1] 1M1D1M
	// [0 1 1] 1M1D1M
	// [0 2 1] 1M1D1M
	// [0 3 1] 1M1D1M
	// [0] 1M1I
}
