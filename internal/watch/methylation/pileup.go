package methylation

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/strmap/strmap/internal/finish/extsort"
	"github.com/strmap/strmap/internal/system/parallel"
)

// A piece is the lists that one thread piles up at a time.
const (
	// pieceBases keeps a thread's window in its cache.
	pieceBases = 1 << 15
	// pieceLists lets threads share a place that is covered deeply.
	pieceLists = 1 << 13
	// piecesPerThread trades the memory for sites against how often threads wait.
	piecesPerThread = 4
)

// site is a cytosine with its calls.
type site struct {
	pos     int64 // in the genome
	counts  [methylated + 1]uint32
	context Context
}

// pileup turns sorted lists into sites.
type pileup struct {
	out     *bedGraphs
	threads []window
	sites   []site // in order; later lists may add to them
	merged  []site
}

// add takes the next lists, and returns how many it has dealt with.
func (p *pileup) add(ctx context.Context, lists extsort.Items, last bool) (done int, err error) {
	end := lists.Len()
	if !last && end > 0 && !areMates(lists.At(max(end-2, 0)), lists.At(end-1)) {
		end-- // its mate may be still to come
	}
	for done < end && err == nil {
		starts := []int{done}
		for done < end && len(starts) <= piecesPerThread*len(p.threads) {
			done = pieceEnd(lists, done, end)
			starts = append(starts, done)
		}
		err = parallel.InTurn(ctx, len(p.threads), len(starts)-1, func(thread, piece int) error {
			p.threads[thread].pile(lists.Slice(starts[piece], starts[piece+1]))
			return nil
		}, func(thread, _ int) error {
			p.merge(p.threads[thread].sites)
			return nil
		})
		if err == nil {
			final := sitesBefore(p.sites, int64(lists.Head(done-1)))
			err = p.out.add(ctx, p.sites[:final])
			p.sites = slices.Delete(p.sites, 0, final)
		}
	}
	return done, err
}

// areMates reports whether two neighbouring lists are of one pair.
func areMates(a, b []byte) bool {
	return string(a[:keyLen-1]) == string(b[:keyLen-1]) && a[keyLen-1]^b[keyLen-1] == 1
}

// pieceEnd returns where a piece ends, which is never between mates.
func pieceEnd(lists extsort.Items, start, limit int) int {
	end := start + 1
	for end < limit && end-start < pieceLists && lists.Head(end)-lists.Head(start) < pieceBases {
		end++
	}
	if end < limit && areMates(lists.At(end-1), lists.At(end)) {
		end++
	}
	return end
}

func sitesBefore(sites []site, pos int64) int {
	n, _ := slices.BinarySearchFunc(sites, pos, func(s site, pos int64) int { return cmp.Compare(s.pos, pos) })
	return n
}

// merge adds the sites of a piece.
func (p *pileup) merge(added []site) {
	if len(added) == 0 {
		return
	}
	kept := sitesBefore(p.sites, added[0].pos)
	p.merged = append(p.merged[:0], p.sites[kept:]...)
	p.sites = p.sites[:kept]
	for _, s := range p.merged {
		for ; len(added) > 0 && added[0].pos <= s.pos; added = added[1:] {
			if added[0].pos < s.pos {
				p.sites = append(p.sites, added[0])
			} else {
				s.counts[unmethylated] += added[0].counts[unmethylated]
				s.counts[methylated] += added[0].counts[methylated]
			}
		}
		p.sites = append(p.sites, s)
	}
	p.sites = append(p.sites, added...)
}

// call is what a read shows at a cytosine.
type call struct {
	at             int // in the window
	context        Context
	state, quality byte
}

// window piles up pieces, on one thread.
type window struct {
	cells  []cell   // by position from the piece's first; all zero between pieces
	marks  []uint64 // a bit for each cell that is in use
	first  []call
	second []call
	sites  []site // of the last piece
}

type cell struct {
	counts  [methylated + 1]uint32
	context Context
}

func (w *window) pile(lists extsort.Items) {
	origin := lists.Head(0)
	for i := 0; i < lists.Len(); i++ {
		lists.Prefetch(i + extsort.PrefetchDistance)
		list, at := lists.At(i), int(lists.Head(i)-origin)
		w.first, w.second = decode(w.first[:0], list, at), w.second[:0]
		if i+1 < lists.Len() && areMates(list, lists.At(i+1)) {
			i++
			lists.Prefetch(i + extsort.PrefetchDistance)
			w.second = decode(w.second, lists.At(i), at)
		}
		w.addPair(w.first, w.second)
	}
	w.sites = w.sites[:0]
	for i, marks := range w.marks {
		for ; marks != 0; marks &= marks - 1 {
			at := 64*i + bits.TrailingZeros64(marks)
			w.sites = append(w.sites, site{int64(origin) + int64(at), w.cells[at].counts, w.cells[at].context})
			w.cells[at] = cell{}
		}
	}
	clear(w.marks)
}

func decode(calls []call, list []byte, at int) []call {
	for list = list[keyLen:]; len(list) > 0; {
		distance, n := binary.Uvarint(list)
		at += int(distance)
		calls = append(calls, call{at, Context(list[n] >> stateBits), list[n] & (1<<stateBits - 1), list[n+1]})
		list = list[n+2:]
	}
	return calls
}

// addPair counts a cytosine once where mates overlap. The better base speaks for both;
// if the other contradicts it, it keeps only the difference of their qualities.
func (w *window) addPair(first, second []call) {
	for _, c := range first {
		for ; len(second) > 0 && second[0].at < c.at; second = second[1:] {
			w.count(second[0])
		}
		if len(second) > 0 && second[0].at == c.at {
			other := second[0]
			if second = second[1:]; other.quality > c.quality {
				c, other = other, c
			}
			if other.state != c.state {
				c.quality -= other.quality
			}
		}
		w.count(c)
	}
	for _, c := range second {
		w.count(c)
	}
}

func (w *window) count(c call) {
	if c.state == otherBase || c.quality < minQuality {
		return
	}
	if missing := c.at/64 + 1 - len(w.marks); missing > 0 {
		w.marks = append(w.marks, make([]uint64, missing)...)
		w.cells = append(w.cells, make([]cell, 64*missing)...)
	}
	w.marks[c.at>>6] |= 1 << (c.at & 63)
	w.cells[c.at].counts[c.state]++
	w.cells[c.at].context = c.context
}
