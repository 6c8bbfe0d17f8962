package genome

import (
	"encoding/binary"
	"math"

	"github.com/strmap/strmap/internal/kernel/twobit"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/remap"
)

// eachByte times a value has that value in each of eight bytes.
const eachByte = 0x0101010101010101

// packEight packs eight letters into 16 bits, if all are A, C, G or T.
func packEight(letters uint64) (packed uint64, ok bool) {
	codes := (letters>>1 ^ letters>>2) & (3 * eachByte) // as it happens in ASCII
	packed = (codes | codes>>6) & 0x000f000f000f000f
	packed = (packed | packed>>12) & 0x000000ff000000ff
	return (packed | packed>>24) & 0xffff, twobit.SpellEight(codes) == letters
}

// standIn returns the base that takes the place of an ambiguous letter. It is
// part of the file format. Stand-ins must look random: a long run of one base
// would be a huge repeat.
func standIn(pos int64) uint64 {
	const oddGoldenRatio = 0x9e3779b97f4a7c15
	x := uint64(pos+1) * oddGoldenRatio
	x = (x ^ x>>32) * oddGoldenRatio
	x = (x ^ x>>29) * oddGoldenRatio
	return x >> 62
}

// packer gathers a reference whose length is not known in advance.
type packer struct {
	words []uint64
	n     int64
	runs  []ambiguousRun
	arena mmap.Arena
}

// reserve makes room for more bases.
func (p *packer) reserve(more int) error {
	need := remap.WordsFor(p.n + int64(more))
	if need <= len(p.words) {
		return nil
	}
	var larger mmap.Arena
	words := mmap.Make[uint64](&larger, max(need, 2*len(p.words)))
	if err := larger.Err(); err != nil {
		return err
	}
	copy(words, p.words)
	p.arena.Free()
	p.words, p.arena = words, larger
	return nil
}

// add appends upper-case letters.
func (p *packer) add(letters []byte) error {
	if err := p.reserve(len(letters)); err != nil {
		return err
	}
	for len(letters) > 0 {
		if p.n%32 == 0 {
			letters = p.addWords(letters)
		}
		rest := min(len(letters), int(32-p.n%32))
		for _, letter := range letters[:rest] {
			p.addLetter(letter)
		}
		letters = letters[rest:]
	}
	return nil
}

// addWords appends whole words of plain bases, and returns the letters left.
func (p *packer) addWords(letters []byte) []byte {
	for ; len(letters) >= 32; letters = letters[32:] {
		var word uint64
		for i := range 4 {
			packed, ok := packEight(binary.LittleEndian.Uint64(letters[8*i:]))
			if !ok {
				return letters
			}
			word = word>>16 | packed<<48
		}
		p.words[p.n>>5] = word
		p.n += 32
	}
	return letters
}

func (p *packer) addLetter(letter byte) {
	code := uint64(letter>>1^letter>>2) & 3
	if "ACGT"[code] != letter {
		code = standIn(p.n)
		p.addAmbiguous(uint32(letter))
	}
	p.words[p.n>>5] |= code << (p.n & 31 * 2)
	p.n++
}

func (p *packer) addAmbiguous(letter uint32) {
	if len(p.runs) > 0 {
		if last := &p.runs[len(p.runs)-1]; last.end() == p.n && last.Letter == letter && last.Len < math.MaxUint32 {
			last.Len++
			return
		}
	}
	p.runs = append(p.runs, ambiguousRun{p.n, 1, letter})
}

// finish hands the bases over to a genome.
func (p *packer) finish(contigs []Contig) *Genome {
	g := &Genome{contigs: contigs, bases: remap.FromWords(p.words, p.n), runs: p.runs, arena: p.arena}
	g.makeLookups()
	*p = packer{}
	return g
}
