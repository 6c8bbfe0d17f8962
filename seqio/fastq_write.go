package seqio

// standInQuality is written for a read that has no qualities. It is Phred 40, so
// that no later filter drops the read for it.
const standInQuality = 'I'

// AppendFASTQ appends the read as four lines of FASTQ. A mate's name gets /1 or
// /2, and a read without qualities gets Phred 40 throughout.
func AppendFASTQ(dst []byte, r *Read) []byte {
	dst = append(append(dst, '@'), r.Name...)
	switch r.Mate {
	case First:
		dst = append(dst, "/1"...)
	case Second:
		dst = append(dst, "/2"...)
	case Single:
	}
	if len(r.Comment) > 0 {
		dst = append(append(dst, ' '), r.Comment...)
	}
	dst = append(append(dst, '\n'), r.Bases...)
	dst = append(append(dst, "\n+\n"...), r.Qualities...)
	for range len(r.Bases) - len(r.Qualities) {
		dst = append(dst, standInQuality)
	}
	return append(dst, '\n')
}
