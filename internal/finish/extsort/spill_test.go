package extsort

import (
	"context"
	"encoding/binary"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

// slowContext holds up a spill, which looks at its context before it writes.
type slowContext struct {
	context.Context
	proceed chan struct{}
}

func (c slowContext) Done() <-chan struct{} {
	<-c.proceed
	return nil
}

func TestItemsAreTakenDuringASpill(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const items = 5000
		s := fill(t, nil, 64<<10, 2)
		ctx, added := slowContext{context.Background(), make(chan struct{})}, atomic.Int64{}
		go func() {
			for i := range uint64(items) {
				b := Batch{Bytes: binary.BigEndian.AppendUint64(nil, items-1-i)}
				if b.EndItem(); s.Add(ctx, &b) == nil {
					added.Add(1)
				}
			}
		}()
		synctest.Wait()
		if got, want := int(added.Load()), len(s.bytes)/cost(wordLen, 1); got < want-1 || got > want {
			t.Errorf("%d items were taken before the first spill ended; both buffers hold %d", got, want)
		}
		close(ctx.proceed)
		synctest.Wait()
		next := uint64(0)
		err := s.Each(t.Context(), func(items Items, _ bool) (int, error) {
			for i := 0; i < items.Len() && binary.BigEndian.Uint64(items.At(i)) == next; i++ {
				next++
			}
			return items.Len(), nil
		})
		if err != nil || next != items {
			t.Errorf("%d items came back in order; error %v", next, err)
		}
	})
}
