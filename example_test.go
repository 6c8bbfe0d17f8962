package strmap_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strmap/strmap"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

func ExampleMap() {
	ctx := context.Background()
	g, err := genome.Build(ctx, "testdata/lambda.fa", genome.BuildOptions{}) // genome.Open takes a saved index
	if err != nil {
		log.Fatal(err)
	}
	reads, err := seqio.OpenReads(seqio.ReadOptions{}, "testdata/reads_1.fq.gz", "testdata/reads_2.fq.gz")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = reads.Close() }()

	proper := 0
	err = strmap.Map(ctx, g, reads, mapper.DefaultOptions(), 2, func(records []seqio.Record) error {
		for _, r := range records {
			if r.Flags&seqio.ProperPair != 0 && r.Flags&seqio.FirstMate != 0 {
				proper++
			}
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(proper, "proper pairs")
	// Output: 5000 proper pairs
}
