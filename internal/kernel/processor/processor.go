// Package processor says which of the assembly kernels this machine can run.
package processor

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// Every arm64 processor has what its kernels use.
const isArm = runtime.GOARCH == "arm64"

// HasVectors reports whether there is AVX2 or NEON.
func HasVectors() bool { return isArm || cpu.X86.HasAVX2 }

// HasBitInstructions reports whether bits can be counted, and fields of them shifted and cut.
func HasBitInstructions() bool { return isArm || hasBMI }

var hasBMI = cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT
