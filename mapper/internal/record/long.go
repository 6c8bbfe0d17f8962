package record

import "github.com/strmap/strmap/cigar"

// divergence returns de: the edits for each column of the alignment, if a gap is one column.
func (l *line) divergence() float32 {
	edits, columns := l.nm, 0
	for _, op := range l.cigar {
		switch op.Kind() {
		case cigar.Match:
			columns += op.Len()
		case cigar.Insertion, cigar.Deletion:
			edits, columns = edits-op.Len()+1, columns+1
		}
	}
	const scale = 10_000 // as minimap2 writes it
	return float32((edits*scale+columns/2)/columns) / scale
}

// appendOutline appends a CIGAR for the SA tag of a read of n bases. It has the right
// clips and spans but one gap, as in minimap2: whole ones would fill each record many times over.
func (l *line) appendOutline(dst []byte, n int) []byte {
	span := int(l.End - l.Start)
	outline := make(cigar.Cigar, 0, 4)
	add := func(kind cigar.Kind, n int) {
		if n > 0 {
			outline = append(outline, cigar.NewOp(kind, n))
		}
	}
	add(cigar.SoftClip, l.From)
	add(cigar.Match, min(l.Len(), span))
	add(cigar.Insertion, l.Len()-span)
	add(cigar.Deletion, span-l.Len())
	add(cigar.SoftClip, n-l.To)
	return outline.Append(dst)
}
