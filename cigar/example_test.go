package cigar_test

import (
	"fmt"
	"log"

	"github.com/strmap/strmap/cigar"
)

func ExampleFromScript() {
	c, err := cigar.FromScript("MMSMMMMMIMM")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c, c.ReferenceLen())
	// Output: 8M1I2M 10
}

func ExampleAppendMD() {
	c, err := cigar.Parse("2S4M2D3M")
	if err != nil {
		log.Fatal(err)
	}
	md, nm := cigar.AppendMD(nil, c, []byte("TTACCTGGA"), []byte("ACGTCAGGA"))
	fmt.Printf("MD:Z:%s NM:i:%d\n", md, nm)
	// Output: MD:Z:2G1^CA3 NM:i:3
}
