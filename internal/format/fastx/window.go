package fastx

import (
	"github.com/strmap/strmap/internal/format/infile"
	"github.com/strmap/strmap/internal/system/serial"
)

// A window is the part of a file that has been read, but not yet cut into records.
type window struct {
	nextBlock func() (block, error)
	free      *FreeList[block]
	block     block  // holds text; nil if a long record needed a copy
	inUse     bool   // a record points into block
	text      []byte // not yet cut
	end       error  // what follows text; nil while more is to come
}

func newWindow(file *infile.File, free *FreeList[block], stop <-chan struct{}) window {
	return window{nextBlock: ahead(serial.Reading, blocksAhead, stop, func() (block, error) { return readBlock(file, free.Get()) }), free: free}
}

// refill adds to the text. The block before goes to c, since no later chunk can
// point into it.
func (w *window) refill(c *Chunk) {
	old, partial := w.block, w.text
	w.block, w.end = w.nextBlock()
	switch {
	case w.block == nil:
		w.text = nil
	case len(partial) <= w.block.headroom():
		w.text = w.block[w.block.headroom()-len(partial):]
		copy(w.text, partial)
	default:
		w.gather(partial)
	}
	switch {
	case old == nil:
	case w.inUse:
		c.spent = append(c.spent, old)
	default:
		w.free.Put(old)
	}
	w.inUse = false
}

// gather copies the start of a long record and the next blocks into memory of their
// own. It doubles the text, so that no record is copied or scanned more than about twice.
func (w *window) gather(partial []byte) {
	wanted := min(2*len(partial), maxRecordText+1)
	w.text = append(make([]byte, 0, max(wanted, len(partial))+blockLen), partial...)
	for w.block != nil {
		w.text = append(w.text, w.block.text()...)
		w.free.Put(w.block)
		if w.block = nil; w.end == nil && len(w.text) < wanted {
			w.block, w.end = w.nextBlock()
		}
	}
}
