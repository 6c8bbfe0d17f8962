package run

import (
	"testing"

	"github.com/strmap/strmap/internal/run/pipeline"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/seqio"
)

// openCounter is a placer that notes the most sources that were open at once.
type openCounter struct {
	sources []*readSource
	most    int
}

func (c *openCounter) Place(at position, reads []seqio.Read, emit func([]seqio.Record) error) error {
	open := 0
	for _, source := range c.sources {
		if source.mu.Lock(); source.reads != nil {
			open++
		}
		source.mu.Unlock()
	}
	c.most = max(c.most, open)
	return unplacer{}.Place(at, reads, emit)
}

func TestFewLanesAreOpenAtOnce(t *testing.T) {
	const lanes = 20
	config := Config{Reference: "ref.fa", Threads: 1, Reporter: report.Silent{}}
	for range lanes {
		config.Inputs = append(config.Inputs, Input{Paths: []string{writeFile(t, "reads.fa", []byte(">r\nACGT\n"))}})
	}
	j, err := openJob(t.Context(), config, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer j.close()
	counter := &openCounter{sources: j.sources}
	tally, err := flow(t.Context(), j.sources, []readPlacer{counter}, nil, config.Reporter)
	if err != nil {
		t.Fatal(err)
	}
	if done := fractionRead(j.sources); tally.Reads != lanes || counter.most > pipeline.OpenLanes || done != 1 {
		t.Errorf("%d reads from %d lanes, with %d open at once, and progress at %v", tally.Reads, lanes, counter.most, done)
	}
}
