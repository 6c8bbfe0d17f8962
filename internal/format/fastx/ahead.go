package fastx

import (
	"errors"
	"io"
	"sync"

	"github.com/strmap/strmap/internal/system/serial"
)

// blocksAhead keeps the text in cache and still hides the time of a read.
const blocksAhead = 4

// blockLen trades system calls against cache. Tests lower it.
var blockLen = 256 << 10

var errInterrupted = errors.New("reading was interrupted")

// ahead runs produce on a goroutine of its own, up to depth items ahead, until
// it fails or stop is closed. The function returned gives the items in order;
// the last one comes with produce's error, and there must be no call after it.
func ahead[T any](stage serial.Stage, depth int, stop <-chan struct{}, produce func() (T, error)) func() (T, error) {
	type result struct {
		item T
		err  error
	}
	results := make(chan result, depth)
	go func() {
		defer serial.Start(stage, &results).Stop()
		for {
			item, err := produce()
			select {
			case results <- result{item, err}:
				if err != nil {
					return
				}
			case <-stop:
				return
			}
		}
	}()
	return func() (item T, err error) {
		select {
		case r := <-results:
			return r.item, r.err
		case <-stop:
			return item, errInterrupted
		}
	}
}

// A block is headroom followed by text.
type block []byte

// headroom is kept free so that the start of a record that the block before cut in
// two can be put there. A fifth of the block holds most HiFi reads.
func (b block) headroom() int { return cap(b) / 5 }

func (b block) text() []byte { return b[b.headroom():] }

// readBlock fills a block, unless r ends or fails first.
func readBlock(r io.Reader, b block) (block, error) {
	if b == nil {
		b = make(block, blockLen/4+blockLen)
	}
	b = b[:b.headroom()]
	for len(b) < cap(b) {
		n, err := r.Read(b[len(b):cap(b)])
		if b = b[:len(b)+n]; err != nil {
			return b, err
		}
	}
	return b, nil
}

// FreeList keeps things for reuse. It hands out the one put back last, which is
// the likeliest to be in cache.
type FreeList[T any] struct {
	mu    sync.Mutex
	items []T
}

// Get returns an item, or the zero value if there is none.
func (l *FreeList[T]) Get() (item T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if last := len(l.items) - 1; last >= 0 {
		item, l.items = l.items[last], l.items[:last]
	}
	return item
}

// Put takes items back.
func (l *FreeList[T]) Put(items ...T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.items = append(l.items, items...)
}
