package mapper_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/mapper"
	"github.com/strmap/strmap/seqio"
)

func Example() {
	g, err := genome.Build(context.Background(), "../testdata/lambda.fa", genome.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	m, err := mapper.New(g, mapper.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	reads := []seqio.Read{{Name: []byte("read"), Bases: []byte("GCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTTCCGGTTTAAGGCGTTTCC")}}
	for _, r := range m.Map(reads) {
		fmt.Println(g.Contigs()[r.Contig].Name, r.Pos, r.Cigar, r.MapQ)
	}
	// Output: NC_001416.1 5 54M 60
}
