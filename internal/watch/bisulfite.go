package watch

// ConvertedStrand reads Bismark's XG tag. It reports whether the read stems from the
// bottom strand, where conversion shows as G to A, and whether the tag is there to say.
func (r *Record) ConvertedStrand() (bottom, known bool) {
	for tag := range r.Tags() {
		if tag.Key() == [2]byte{'X', 'G'} {
			value := string(tag.Text())
			return value == "GA", value == "GA" || value == "CT"
		}
	}
	return false, false
}
