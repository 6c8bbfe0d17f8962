// Asmgen writes the project's amd64 assembly with avo. It is a module of its
// own, so that users of strmap do not depend on avo.
//
// Each package with assembly has a go:generate line that names its set of
// kernels, and declares their Go signatures itself:
//
//	go run -C ../asmgen . -kernels dp -out ../dp/fill_amd64.s
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

// kernelSets has one entry for each assembly file.
var kernelSets = map[string]func(){
	"dp":       dpKernels,
	"inflate":  inflateKernels,
	"prefetch": prefetchKernels,
	"twobit":   twobitKernels,
	"twopiece": twopieceKernels,
	"walk":     walkKernels,
}

func main() {
	name := flag.String("kernels", "", "the set of kernels to write")
	flag.Parse()
	emit, ok := kernelSets[*name]
	if !ok {
		log.Fatalf("asmgen: no set of kernels is called %q", *name)
	}
	build.ConstraintExpr("!purego")
	emit()
	build.Generate()
}
