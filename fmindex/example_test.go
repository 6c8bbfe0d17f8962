package fmindex_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/strmap/strmap/fmindex"
	"github.com/strmap/strmap/remap"
)

func Example() {
	text := remap.Pack(remap.Encode(nil, []byte("GATTACAGGTAATCC")))
	index, err := fmindex.Build(context.Background(), text, fmindex.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer index.Close()

	pattern := remap.Encode(nil, []byte("ATTAC"))
	rows := index.All()
	for _, base := range slices.Backward(pattern) {
		rows = index.ExtendLeft(rows, base)
	}
	for row := rows.Lo; row < rows.Hi; row++ {
		if at := index.Locate(nil, []fmindex.Row{row})[0]; at < text.Len() {
			fmt.Println("forward strand at", at)
		} else {
			fmt.Println("reverse strand at", 2*text.Len()-at-int64(len(pattern)))
		}
	}
	// Output:
	// forward strand at 1
	// reverse strand at 8
}
