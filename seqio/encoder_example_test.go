package seqio_test

import (
	"fmt"
	"log"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/seqio"
)

func ExampleEncoder() {
	header, err := seqio.NewHeader([]seqio.Contig{{Name: "chr1", Len: 1000}}, "@RG\tID:lane1")
	if err != nil {
		log.Fatal(err)
	}
	encoder := seqio.Encoder{Header: header, ReadGroup: "lane1"}
	record := seqio.Record{
		Read:  &seqio.Read{Name: []byte("read1"), Bases: []byte("AACG"), Qualities: []byte("II5#")},
		Flags: seqio.Reverse, Pos: 99, MapQ: 60,
		Cigar:      cigar.Cigar{cigar.NewOp(cigar.Match, 4)},
		MateContig: seqio.NoContig, MatePos: -1,
	}
	fmt.Printf("%s", encoder.AppendSAM(header.AppendSAM(nil), &record))
	// Output:
	// @HD	VN:1.6	SO:unsorted	GO:query
	// @SQ	SN:chr1	LN:1000
	// @RG	ID:lane1
	// read1	16	chr1	100	60	4M	*	0	0	CGTT	#5II	RG:Z:lane1
}
