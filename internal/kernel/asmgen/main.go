// Asmgen writes the project's assembly: that for amd64 with avo, and that for
// arm64 with arm64.go. It is a module of its own,
// so that users of strmap do not depend on avo.
//
// Each package with assembly has a go:generate line that names its set of
// kernels, and declares their Go signatures itself:
//
//	go run -C ../asmgen . -kernels dp -out ../dp/fill_amd64.s -arm64 ../dp/fill_arm64.s
package main

import (
	"flag"
	"log"
	"os"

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

// armKernelSets has the same for arm64. The few lines of prefetch are written by hand.
var armKernelSets = map[string]func(*arm){
	"dp":       (*arm).dpKernels,
	"inflate":  (*arm).inflateKernels,
	"twobit":   (*arm).twobitKernels,
	"twopiece": (*arm).twopieceKernels,
	"walk":     (*arm).walkKernels,
}

func main() {
	name := flag.String("kernels", "", "the set of kernels to write")
	armPath := flag.String("arm64", "", "the file for the set's arm64 twins, if it has them")
	flag.Parse()
	emit, ok := kernelSets[*name]
	if !ok {
		log.Fatalf("asmgen: no set of kernels is called %q", *name)
	}
	build.ConstraintExpr("!purego")
	emit()
	build.Generate()
	if emit, ok := armKernelSets[*name]; ok {
		a := newArm()
		emit(a)
		if err := os.WriteFile(*armPath, a.Bytes(), 0o666); err != nil {
			log.Fatalf("asmgen: -arm64: %v", err)
		}
	}
}
