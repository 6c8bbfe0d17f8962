package bam

// ConvertedStrand reads Bismark's XG tag. It reports whether the read stems from the
// bottom strand, where conversion shows as G to A, and whether the tag is there to say.
func (r Record) ConvertedStrand() (bottom, known bool) {
	value := string(r.Text([2]byte{'X', 'G'}))
	return value == "GA", value == "GA" || value == "CT"
}
