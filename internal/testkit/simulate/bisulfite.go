package simulate

// unconvertedShare of the unmethylated cytosines stay C.
const unconvertedShare = 0.005

// Bisulfite describes a library whose unmethylated cytosines are read as T.
type Bisulfite struct {
	Converted     bool    // false for an ordinary library
	Methylated    float64 // the share of cytosines in a CpG that are
	Complementary float64 // the share of fragments whose first read is of the complement of the converted strand
}

// convert converts the top or the bottom strand of s.fragment, and reports whether
// its first read is on the reverse strand.
func (s *Simulator) convert(bottom bool) (reverse bool) {
	o, bases := s.options.Bisulfite, s.fragment.bases
	original, converted, partner, step := byte('C'), byte('T'), byte('G'), 1
	if bottom {
		original, converted, partner, step = 'G', 'A', 'C', -1
	}
	for i, base := range bases {
		if base != original {
			continue
		}
		methylated := i+step >= 0 && i+step < len(bases) && bases[i+step] == partner && s.random.Float64() < o.Methylated
		if !methylated && s.random.Float64() >= unconvertedShare {
			bases[i] = converted
		}
	}
	return bottom != (s.random.Float64() < o.Complementary)
}
