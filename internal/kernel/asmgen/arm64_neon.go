package main

import (
	"fmt"
	"strings"
)

// Go's assembler lacks many NEON instructions, so most that compute are written as words.
// Each has its mnemonic beside it, and takes its operands, in Arm's order: the destination first.

// neon is a vector register, of 16 bytes.
type neon int

func (v neon) String() string { return fmt.Sprintf("F%d", int(v)) }

// wide is two registers in the place of one of AVX2: 16 lanes of 16 bits.
type wide [2]neon

func (w wide) String() string { return fmt.Sprintf("(%v, %v)", w[0], w[1]) }

// twice is a constant that serves both halves of a wide.
func twice(v neon) wide { return wide{v, v} }

// opcodes has each instruction's word with every operand 0, by its mnemonic and arrangement.
var opcodes = map[string]uint32{
	"add.16b":   0x4e208400,
	"add.8h":    0x4e608400,
	"add.2d":    0x4ee08400,
	"addp.16b":  0x4e20bc00,
	"and.16b":   0x4e201c00,
	"bic.16b":   0x4e601c00,
	"cmeq.16b":  0x6e208c00,
	"cmgt.8h":   0x4e603400,
	"cmhi.16b":  0x6e203400,
	"cnt.16b":   0x4e205800,
	"eor.16b":   0x6e201c00,
	"ext.16b":   0x6e000000,
	"orr.16b":   0x4ea01c00,
	"sub.16b":   0x6e208400,
	"sub.8h":    0x6e608400,
	"tbl.16b":   0x4e000000,
	"umax.16b":  0x6e206400,
	"umax.8h":   0x6e606400,
	"umaxp.16b": 0x6e20a400,
	"umaxv.16b": 0x6e30a800,
	"umin.8h":   0x6e606c00,
	"uminv.8h":  0x6e71a800,
	"uqadd.8h":  0x6e600c00,
	"uqsub.16b": 0x6e202c00,
	"uqsub.8h":  0x6e602c00,
	"ushl.2d":   0x6ee04400,
	"ushr.2d":   0x6f400400,
	"usra.8h":   0x6f101400,
	"uzp1.16b":  0x4e001800,
	"zip1.16b":  0x4e003800,
	"zip2.16b":  0x4e007800,
}

// encode writes an instruction, with more bits and text if it has a constant.
func (a *arm) encode(name string, constant uint32, constantText string, registers ...neon) {
	word, ok := opcodes[name]
	if !ok {
		panic("no opcode for " + name)
	}
	var texts []string
	for i, v := range registers {
		word |= uint32(v) << [...]int{0, 5, 16}[i]
		texts = append(texts, fmt.Sprintf("v%d", int(v)))
	}
	a.printf("\tWORD    $%#08x // %-9s %s%s\n", word|constant, name, strings.Join(texts, ", "), constantText)
}

func (a *arm) op(name string, registers ...neon) { a.encode(name, 0, "", registers...) }

// opWide is op on both halves.
func (a *arm) opWide(name string, to, x, y wide) {
	for half := range to {
		a.op(name, to[half], x[half], y[half])
	}
}

// ext takes 16 bytes from low and then high, leaving out the first so many.
func (a *arm) ext(to, low, high neon, skip uint32) {
	a.encode("ext.16b", skip<<11, fmt.Sprintf(", #%d", skip), to, low, high)
}

// shiftRight writes one of the instructions that shift lanes of so many bits by a constant.
func (a *arm) shiftRight(name string, laneBits uint32, to, from neon, by uint32) {
	a.encode(name, (laneBits-by)<<16, fmt.Sprintf(", #%d", by), to, from)
}

func (a *arm) neon() neon {
	if a.vectors++; a.vectors > 32 {
		panic("out of vector registers")
	}
	return neon(a.vectors - 1)
}

func (a *arm) wide() wide { return wide{a.neon(), a.neon()} }

// computed is op, with a new register as the destination.
func (a *arm) computed(name string, x, y neon) neon {
	v := a.neon()
	a.op(name, v, x, y)
	return v
}

func (a *arm) load(from string) neon {
	v := a.neon()
	a.do("FMOVQ", from, v)
	return v
}

func (a *arm) loadWide(from string) wide {
	w := a.wide()
	a.do("FLDPQ", from, w)
	return w
}

// loadNext loads a wide, and moves the pointer past it.
func (a *arm) loadNext(pointer general) wide {
	w := a.wide()
	a.do("FLDPQ.P", pointer.at(vectorSize), w)
	return w
}

// whole and as name a register for the vector instructions that Go's assembler has.
func (v neon) whole() string                { return fmt.Sprintf("V%d", int(v)) }
func (v neon) as(arrangement string) string { return v.whole() + "." + arrangement }

// bytesOf returns a vector with a value in each byte.
func (a *arm) bytesOf(value int) neon {
	v := a.neon()
	a.do("VMOVI", value, v.as("B16"))
	return v
}

func (a *arm) zeros() wide { return wide{a.bytesOf(0), a.bytesOf(0)} }

// spread returns a vector with a general register's value in each lane.
func (a *arm) spread(from general, arrangement string) neon {
	v := a.neon()
	a.do("VDUP", from, v.as(arrangement))
	return v
}

// wordsOf returns a vector of two words.
func (a *arm) wordsOf(low, high int) neon {
	v := a.neon()
	a.do("VMOVQ", low, high, v.whole())
	return v
}
