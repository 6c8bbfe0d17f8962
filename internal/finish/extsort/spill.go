package extsort

import (
	"context"

	"github.com/strmap/strmap/internal/system/serial"
)

// spareShare is the part of the buffers, one in so many, that takes items during a spill.
// Spilling records takes about that share of the time of mapping them.
const spareShare = 8

// bufferWithRoom waits only if the spare buffer fills before a spill is over. s.mu is held.
func (s *Sorter) bufferWithRoom(ctx context.Context, cost int) (*buffer, error) {
	for s.err == nil {
		switch {
		case s.spilling && cost <= s.spare.room():
			return &s.spare, nil
		case s.spilling:
			s.spilled.Wait()
		case cost <= s.buffer.room():
			return &s.buffer, nil
		default:
			s.copying.Wait()
			s.spilling = true
			go s.spillBehind(ctx)
		}
	}
	return nil, s.err
}

// spillBehind empties the buffer, and then moves the spare's items there as one batch.
func (s *Sorter) spillBehind(ctx context.Context) {
	defer serial.Start(serial.Spilling, s).Stop()
	err := s.spill(ctx)

	s.mu.Lock()
	s.copying.Wait()
	s.buffer.reset()
	_, entries := s.buffer.take(s.spare.used, s.spare.items) // at offset 0, as in the spare
	s.spilling, s.err = false, err
	s.copying.Add(1)
	s.spilled.Broadcast()
	s.mu.Unlock()

	copy(s.buffer.bytes, s.spare.bytes[:s.spare.used])
	copy(entries, s.spare.lastEntries(s.spare.items))
	s.spare.reset()
	s.copying.Done()
}

// spill writes the buffer's items as a new run.
func (s *Sorter) spill(ctx context.Context) error {
	r := s.store.newRun()
	if err := s.store.extend(ctx, &r, s.buffer.sort()); err != nil {
		return err
	}
	s.runs = append(s.runs, r)
	return nil
}

// settle waits until no spill is under way, and returns the error of any.
func (s *Sorter) settle() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.spilling {
		s.spilled.Wait()
	}
	s.copying.Wait()
	return s.err
}
