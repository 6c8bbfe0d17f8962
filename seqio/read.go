package seqio

import "github.com/strmap/strmap/internal/format/fastx"

// Mate says which end of a fragment a read is.
type Mate uint8

// In a slice of reads, a First is always followed by its Second.
const (
	Single Mate = fastx.Single // the zero value
	First  Mate = fastx.First
	Second Mate = fastx.Second
)

// Read is one sequencing read. The readers of this package return it with
// bases in upper case, T for U and N for '.'.
type Read struct {
	Name      []byte // as QNAME: one word, without a mate suffix
	Comment   []byte // what follows the name; from BAM, the tags as SAM text
	Bases     []byte
	Qualities []byte // Phred+33; empty if the input has none
	Mate      Mate
	Failed    bool // by the sequencer's checks, as BAM's flag 0x200 says. An Encoder sets that flag again
}
