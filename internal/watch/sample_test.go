package watch_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/cigar"
	"github.com/strmap/strmap/genome"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/watch"
	"github.com/strmap/strmap/seqio"
)

// record is a record both encoded, and spelled out for the slow twins.
type record struct {
	bam.Fields
	encoded   bam.Record
	template  int64
	bases     []byte
	qualities []byte // nil for none
	places    []int  // of each base on the contig, or -1
	cycles    []int
	xg        string
	nm        int
}

func (r *record) has(flags sam.Flags) bool { return r.Flags&flags != 0 }

func (r *record) mate() int { return int(r.Flags/sam.Read2) & 1 }

// sample is a reference with records of every kind, in the order of their templates.
type sample struct {
	*rand.Rand
	letters [][]byte
	contigs []seqio.Contig
	genome  *genome.Genome
	records []*record
}

var theSample = sync.OnceValue(func() *sample {
	s := &sample{Rand: rand.New(rand.NewPCG(1, 2))}
	var names []string
	for i, length := range []int{300, 77, 150_000, 5000} {
		letters := make([]byte, length)
		for at := range letters {
			if letters[at] = "ACGT"[s.IntN(4)]; s.IntN(400) == 0 {
				letters[at] = "NY"[s.IntN(2)]
			}
		}
		// A CpG across two contigs is none.
		letters[0], letters[length-1] = 'G', 'C'
		names, s.letters = append(names, fmt.Sprint("c", i)), append(s.letters, letters)
		s.contigs = append(s.contigs, seqio.Contig{Name: names[i], Len: length})
	}
	var err error
	if s.genome, err = genome.New(names, s.letters); err != nil {
		panic(err)
	}
	for template := range int64(4000) {
		s.addTemplate(template)
	}
	// Long reads, of which the second needs a CG tag.
	s.add(bam.Fields{Contig: 2, Pos: 9000, MapQ: 60}, 4000, 3000, 50, "CT")
	s.add(bam.Fields{Contig: 2, Pos: 10, MapQ: 60, Flags: sam.Reverse}, 4001, 130_000, 2, "")
	return s
})

func (s *sample) sometimes(flag sam.Flags, oneIn int) sam.Flags {
	if s.IntN(oneIn) == 0 {
		return flag
	}
	return 0
}

func (s *sample) addTemplate(template int64) {
	contig, xg := []int{0, 2, 2, 3}[s.IntN(4)], []string{"", "CT", "GA"}[s.IntN(3)]
	length := len(s.letters[contig])
	pos := max(s.IntN(length+10)-10, 0)
	f := bam.Fields{Contig: contig, Pos: pos, MateContig: -1, MatePos: -1, MapQ: uint8(s.IntN(61))}
	f.Flags = s.sometimes(sam.Reverse, 2) | s.sometimes(sam.Duplicate, 10) | s.sometimes(sam.QCFail, 30)
	if s.IntN(4) > 0 {
		f.Flags |= sam.Paired | sam.ProperPair&^s.sometimes(sam.ProperPair, 10)
		f.MateContig, f.MatePos = contig, min(max(pos+s.IntN(200)-100, 0), length-1)
		mate := f
		f.Flags, mate.Flags = f.Flags|sam.Read1, mate.Flags^(sam.Read2|sam.Reverse)
		mate.Pos, mate.MatePos, mate.MapQ = f.MatePos, f.Pos, uint8(s.IntN(61))
		s.add(mate, template, 1+s.IntN(150), 60, xg)
	}
	s.add(f, template, 1+s.IntN(150), 60, xg)
	if f.Flags |= []sam.Flags{sam.Secondary, sam.Supplementary, sam.Unmapped}[s.IntN(3)]; s.IntN(5) == 0 {
		s.add(f, template, 1+s.IntN(50), 60, xg)
	}
}

// add makes a record that spans up to so many bases, in runs of at most longestRun.
func (s *sample) add(f bam.Fields, template int64, span, longestRun int, xg string) {
	r := &record{Fields: f, template: template, xg: xg}
	reference, hard := s.letters[f.Contig], [2]int{}
	push := func(kind cigar.Kind, n int) {
		if n > 0 {
			r.Cigar = append(r.Cigar, cigar.NewOp(kind, n))
		}
		for i := 0; i < n && (kind == cigar.Insertion || kind == cigar.SoftClip); i++ {
			r.bases, r.places = append(r.bases, "ACGTN"[s.IntN(5)]), append(r.places, -1)
		}
	}
	if r.has(sam.Supplementary) {
		hard = [2]int{s.IntN(600), s.IntN(30)}
	}
	push(cigar.HardClip, hard[0])
	push(cigar.SoftClip, max(s.IntN(20)-12, 0))
	for pos, end := f.Pos, min(f.Pos+span, len(reference)); pos < end; {
		n := min(1+s.IntN(longestRun), end-pos)
		push(cigar.Match, n)
		for range n {
			base := reference[pos]
			if s.IntN(15) == 0 || base == 'Y' {
				base = "ACGTN"[s.IntN(5)]
			} else if s.IntN(2) == 0 && (base == 'C' || base == 'G') {
				base = "TA"[strings.IndexByte("CG", base)]
			}
			r.bases, r.places, pos = append(r.bases, base), append(r.places, pos), pos+1
		}
		if gap := 1 + s.IntN(max(longestRun/10, 1)); pos+gap < end && s.IntN(2) == 0 {
			push(cigar.Deletion, gap)
			pos += gap
		} else if pos < end {
			push(cigar.Insertion, gap)
		}
	}
	if f.Pos+span+2 < len(reference) && s.IntN(10) == 0 {
		push(cigar.Deletion, 1+s.IntN(2))
	}
	push(cigar.SoftClip, max(s.IntN(20)-12, 0))
	push(cigar.HardClip, hard[1])

	var printed []byte
	for i := range r.bases {
		r.qualities = append(r.qualities, []byte{0, 4, 5, 9, 19, 20, 29, 30, 93}[s.IntN(9)])
		printed = append(printed, r.qualities[i]+'!')
		if r.cycles = append(r.cycles, hard[0]+i); r.has(sam.Reverse) {
			r.cycles[i] = hard[1] + len(r.bases) - 1 - i
		}
	}
	if template%50 == 7 {
		r.qualities, printed = nil, nil
	}
	r.Name, r.ReadLen = []byte("same"), len(r.bases)
	md, nm := cigar.AppendMD(nil, r.Cigar, append(append(make([]byte, hard[0]), r.bases...), make([]byte, hard[1])...), reference[f.Pos:])
	r.nm, r.encoded = nm, bam.AppendSequence(bam.BeginRecord(nil, &r.Fields), r.bases, printed)
	r.encoded = bam.AppendTextTag(bam.AppendIntTag(r.encoded, [2]byte{'N', 'M'}, int64(nm)), [2]byte{'M', 'D'}, md)
	if xg != "" {
		r.encoded = bam.AppendTextTag(r.encoded, [2]byte{'X', 'G'}, []byte(xg))
	}
	r.encoded = bam.EndRecord(r.encoded, 0, &r.Fields)
	s.records = append(s.records, r)
}

// show deals the records out to threads at random.
func show(t *testing.T, records []*record, threads int, newWatcher func() watch.Watcher) {
	t.Helper()
	order := rand.New(rand.NewPCG(3, uint64(threads))).Perm(len(records))
	var running sync.WaitGroup
	for thread := range threads {
		group := watch.Group{Watchers: []watch.Watcher{newWatcher()}}
		running.Go(func() {
			for i := thread; i < len(order); i += threads {
				if err := group.Show(records[order[i]].encoded, records[order[i]].template); err != nil {
					t.Error(err)
				}
			}
		})
	}
	running.Wait()
}

// sameLines reports the first line that differs.
func sameLines(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"(end)", "\n"), strings.Split(want+"(end)", "\n")
	for i, line := range wantLines {
		if gotLines[i] != line {
			t.Fatalf("line %d:\ngot  %s\nwant %s", i+1, gotLines[i], line)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
