package simulate

import (
	"math"
	"slices"
)

// The kinds of StructuralVariant.
const (
	Deletion    = 'D'
	Insertion   = 'I' // of new bases
	Transposed  = 'T' // an insertion of bases from elsewhere in the reference
	Duplication = 'U' // in tandem
	Inversion   = 'V'
)

// StructuralVariant is a large difference between a read and the reference.
type StructuralVariant struct {
	Kind byte
	Len  int
}

const (
	shortestVariant, longestVariant = 50, 10_000

	// variantFlank is the least plain sequence on either side of a variant.
	variantFlank = 500

	// mostVariants keeps a read's name short enough for SAM.
	mostVariants = 24
)

// variantKinds has each kind about as often as a human has it.
const variantKinds = "DDDDDDDDIIIIITTTUUUV"

// rearrange gives a fragment structural variants of its own: reads do not share them.
// No variant is longer than the plain bases on either side, so the fragment's place
// and strand stay the read's.
func (l *LongSimulator) rearrange(fragment []byte) (template []byte, variants []StructuralVariant) {
	random := l.fragments.random
	for l.options.Structural > 0 && len(variants) < mostVariants {
		at := variantFlank + int(min(random.ExpFloat64()/l.options.Structural, float64(len(fragment))))
		longest := min(at, (len(fragment)-at)/2, longestVariant)
		if longest < variantFlank {
			break
		}
		size := int(shortestVariant * math.Pow(float64(longest)/shortestVariant, random.Float64()))
		v := StructuralVariant{variantKinds[random.IntN(len(variantKinds))], size}
		template, variants = append(template, fragment[:at]...), append(variants, v)
		switch fragment = fragment[at:]; v.Kind {
		case Deletion:
			fragment = fragment[size:]
		case Insertion:
			template = append(template, RandomBases(random, size, 0.4)...)
		case Transposed:
			template = append(template, l.copyFromElsewhere(size)...)
		case Duplication:
			template = append(template, fragment[:size]...)
		case Inversion:
			template, fragment = append(template, ReverseComplement(fragment[:size])...), fragment[size:]
		}
	}
	return append(template, fragment...), variants
}

// copyFromElsewhere always ends, since the fragment's own stretch of the reference would do.
func (l *LongSimulator) copyFromElsewhere(size int) []byte {
	s := l.fragments
	for {
		_, at := s.drawSite(s.random)
		if letters := at.letters[at.start:]; len(letters) >= size && !slices.Contains(letters[:size], 'N') {
			return letters[:size]
		}
	}
}
