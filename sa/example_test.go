package sa_test

import (
	"fmt"

	"github.com/strmap/strmap/sa"
)

func Example() {
	text := []byte("mississippi")
	suffixes := make([]int32, len(text))
	sa.SAIS(text, 256, suffixes)
	fmt.Println("suffixes:", suffixes)
	fmt.Println("LCP:", sa.LCP(text, suffixes))

	lo, hi := sa.Search(text, suffixes, []byte("ssi"))
	fmt.Println("ssi starts at", suffixes[lo:hi])
	// Output:
	// suffixes: [10 7 4 1 0 9 8 6 3 5 2]
	// LCP: [0 1 1 4 0 0 1 0 2 1 3]
	// ssi starts at [5 2]
}
