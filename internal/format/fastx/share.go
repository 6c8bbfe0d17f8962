package fastx

import (
	"bytes"
	"sync"

	"github.com/strmap/strmap/internal/system/serial"
)

const (
	// threadsPerFile is how many mapping threads the serial reader of one gzip file
	// is trusted to feed. Beyond that, sharing is worth its extra work.
	threadsPerFile = 6

	// threadsPerInflater mapping threads use up what one thread inflates by guessing.
	threadsPerInflater = 3
)

// Feed says how many threads will take the chunks. If they would otherwise wait, the
// files are inflated and scanned on several threads from now on. It may be called once,
// and not during Next or Peek.
func (s *Source) Feed(threads int) {
	for i, file := range s.files {
		if each := threads / len(s.files); each > threadsPerFile {
			file.Share(each / threadsPerInflater)
			if text, ok := s.readers[i].(*scanner); ok && text.marker == '@' && text.end == nil {
				text.scanAhead(each, s.stop)
			}
		}
	}
}

// An outline is the records of four lines that another thread has found in a block.
// The scanner uses one only where its own record starts, so a false start does no harm.
type outline struct {
	block    block
	scanning sync.WaitGroup
	records  []fourLines
	next     int
	left     int // the bytes from that record to the block's end
}

// scanAhead has up to so many blocks outlined before the scanner needs them.
func (s *scanner) scanAhead(blocks int, stop <-chan struct{}) {
	var free FreeList[*outline]
	nextBlock := s.nextBlock
	nextOutline := ahead(serial.Queueing, blocks, stop, func() (o *outline, err error) {
		if o = free.Get(); o == nil {
			o = new(outline)
		}
		o.records, o.next = o.records[:0], 0
		if o.block, err = nextBlock(); o.block != nil {
			o.scanning.Go(o.scan)
		}
		return o, err
	})
	s.nextBlock = func() (_ block, err error) {
		if s.outline != nil {
			free.Put(s.outline)
		}
		if s.outline, err = nextOutline(); s.outline == nil {
			return nil, err
		}
		s.outline.scanning.Wait()
		return s.outline.block, err
	}
}

// scan starts at the first line that can start a record.
func (o *outline) scan() {
	const linesToTry = 4
	text := o.block.text()
	for range linesToTry {
		_, text, _ = bytes.Cut(text, []byte("\n"))
		o.left = len(text)
		for f, ok := measureFourLines(text); ok; f, ok = measureFourLines(text) {
			o.records, text = append(o.records, f), text[f.size:]
		}
		if len(o.records) > 0 {
			return
		}
	}
}

// outlined returns the next record if the outline has it. The scanner's text always
// ends with that of the latest block.
func (s *scanner) outlined() (f fourLines, ok bool) {
	o := s.outline
	for o != nil && o.next < len(o.records) && o.left >= len(s.text) && !ok {
		f, ok = o.records[o.next], o.left == len(s.text)
		o.next, o.left = o.next+1, o.left-f.size
	}
	return f, ok
}
