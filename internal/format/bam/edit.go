package bam

// Text returns the value of the record's first tag with a key, if that is of type Z.
func (r Record) Text(key [2]byte) []byte {
	for tag := range r.Tags() {
		if tag.Key() == key {
			return tag.Text()
		}
	}
	return nil
}

// AppendWithText appends the record, with a last tag of type Z in place of any with its key.
func (r Record) AppendWithText(dst []byte, key [2]byte, text []byte) []byte {
	start := len(dst)
	dst = append(dst, r[:r.tagsAt()]...)
	for tag := range r.Tags() {
		if tag.Key() != key {
			dst = append(dst, tag...)
		}
	}
	dst = AppendTextTag(dst, key, text)
	le.PutUint32(dst[start+sizeAt:], uint32(len(dst)-start-sizeLen))
	return dst
}
