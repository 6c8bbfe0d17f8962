// Package adapters lists what a sequencer commonly reads after the end of an insert,
// for the mapper, which clips it, and the reports, which count it.
package adapters

// Tag is the key of the tag that has the name of what was clipped from a read.
const Tag = "ZA"

// The names that stand for no kit.
const (
	PolyG   = "poly-G"  // what a sequencer with two colours reads where it sees nothing
	Unknown = "unknown" // an adapter that is not listed, or too few bases to tell
)

// Names has every value of the tag.
var Names = [...]string{"TruSeq", "Nextera", "small-RNA", "MGI", "Element", PolyG, Unknown}

// Adapter is the first bases of one, as a read has them: at most 32, and before any index.
type Adapter struct{ Name, Bases string }

// Known has the adapters of the common kits. Some have another for the second read of a pair.
var Known = [...]Adapter{
	{"TruSeq", "AGATCGGAAGAGCACACGTCTGAACTCCAGTC"},
	{"TruSeq", "AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTG"},
	{"TruSeq", "AGATCGGAAGAGC"}, // older kits, and others' copies, share only this
	{"Nextera", "CTGTCTCTTATACACATCT"},
	{"small-RNA", "TGGAATTCTCGGGTGCCAAGG"},
	{"MGI", "AAGTCGGAGGCCAAGCGGTCTTAGGAAGACAA"},
	{"MGI", "AAGTCGGATCGTAGCCATGTCGTTCTGTGAGC"},
	{"Element", "ATGTCGGAAGGTGT"},
}
