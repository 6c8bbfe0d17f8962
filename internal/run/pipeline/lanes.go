package pipeline

import (
	"context"

	"github.com/strmap/strmap/internal/format/fastx"
	"github.com/strmap/strmap/internal/system/mmap"
	"github.com/strmap/strmap/internal/system/serial"
)

// OpenLanes is the most that Run has open: one whose last chunks are under way, one
// that is being cut, and one that is being read ahead.
const OpenLanes = 3

// A Lane is one source of a run. All functions but Open may be nil.
type Lane struct {
	// Open and then Prepare are called ahead of the lane's turn, for one lane at a time.
	// An error waits for that turn. If the run stops, the source is interrupted.
	Open    func() (*Source, error)
	Prepare func() error
	// Begin and End are called by the writer, before and after the lane's output.
	Begin, End func()
}

// An openLane has been made ready, or has failed to be.
type openLane struct {
	Lane
	number    int
	source    *Source
	err       error
	stopWatch func() bool
}

// lanes gives the chunks of all lanes in order.
type lanes struct {
	all   []Lane
	ready chan *openLane
	open  chan struct{} // holds a token for each open lane

	current      *openLane // nil between lanes
	earlierReads int64
}

func newLanes(all []Lane) *lanes {
	return &lanes{all: all, ready: make(chan *openLane), open: make(chan struct{}, OpenLanes)}
}

// openAll stays one lane ahead of next, until one fails or ctx ends.
func (l *lanes) openAll(ctx context.Context, threads int) {
	defer serial.Start(serial.Preparing, l).Stop()
	defer close(l.ready)
	for number, lane := range l.all {
		select {
		case l.open <- struct{}{}:
		case <-ctx.Done():
			return
		}
		next := &openLane{Lane: lane, number: number}
		next.err = next.makeReady(ctx, threads)
		select {
		case l.ready <- next:
		case <-ctx.Done():
			return
		}
		if next.err != nil {
			return
		}
	}
}

func (o *openLane) makeReady(ctx context.Context, threads int) (err error) {
	if o.source, err = o.Open(); err != nil {
		return err
	}
	if o.stopWatch = context.AfterFunc(ctx, o.source.Interrupt); o.Prepare != nil {
		if err := mmap.Guard(o.Prepare); err != nil {
			return err
		}
	}
	o.source.Feed(threads)
	return nil
}

// next returns the next chunk, or nil after the last. It queues what the writer must do
// before that. Calls must not overlap.
func (l *lanes) next(queue func(event func() error)) *fastx.Chunk {
	for ended := (*Source)(nil); ; {
		if l.current == nil {
			lane, ok := <-l.ready
			if !ok {
				return nil
			}
			if queue(lane.begin); lane.err != nil {
				return nil
			}
			if l.current = lane; ended != nil {
				ended.Bequeath(lane.source.Source)
			}
		}
		lane := l.current
		if chunk := lane.source.Next(); chunk != nil {
			return chunk
		}
		ended, l.current, l.earlierReads = lane.source, nil, l.earlierReads+lane.source.Reads()
		queue(func() error {
			lane.end()
			<-l.open
			return nil
		})
	}
}

func (o *openLane) begin() error {
	if o.Begin != nil {
		o.Begin()
	}
	return o.err
}

func (o *openLane) end() {
	o.stopWatch() // so that the context does not keep the source's memory
	if o.source.Interrupt(); o.End != nil {
		o.End()
	}
}
