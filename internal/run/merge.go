package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/biogo/hts/sam"

	"github.com/strmap/strmap/internal/finish"
	"github.com/strmap/strmap/internal/finish/duplicates"
	"github.com/strmap/strmap/internal/format/bam"
	"github.com/strmap/strmap/internal/format/output"
	"github.com/strmap/strmap/internal/run/report"
	"github.com/strmap/strmap/internal/run/shards"
	"github.com/strmap/strmap/internal/run/stats"
	"github.com/strmap/strmap/internal/system/parallel"
	"github.com/strmap/strmap/seqio"
)

// Merge sorts or marks the records of shards, as one run of Map would have done on
// their reads in this order. It needs a reference only for CRAM and methylation.
// The metrics are nil unless duplicates are marked. A report counts its time from started.
func Merge(ctx context.Context, c Config, paths []string, started time.Time) (*duplicates.Metrics, error) {
	header, err := mergedHeader(paths, c.Program, c.Reporter)
	if err != nil {
		return nil, err
	}
	files, err := c.createFiles(ctx, paths, nil)
	if err != nil {
		return nil, err
	}
	j := &job{Config: c, files: files}
	defer j.close()
	if err := cmp.Or(j.chooseTmp(), j.readTargets()); err != nil {
		return nil, err
	}
	if c.Reference != "" {
		if err := j.openReference(ctx, c.opener().LoadAnySize); err != nil {
			return nil, err
		}
	}
	contigs, err := j.shardContigs(header.AppendSAM(nil), paths[0])
	if err != nil {
		return nil, err
	}
	ctx, j.fail = context.WithCancelCause(ctx)
	if err := j.startWatching(ctx, header); err != nil {
		return nil, err
	}
	if c.Output.Watching.StatsPath != "" {
		j.watched.tallyWatched()
	}
	j.outdateIndexes()
	sink, err := j.newFinishedSink(ctx, output.Layout{Records: seqio.Encoder{Header: header}})
	if err != nil {
		return nil, err
	}
	reader := shards.NewReader(paths, contigs, shards.Uses{CRAM: c.Output.Format == output.CRAM, Methylation: c.Output.Watching.Bisulfite})
	defer reader.Close()
	if err := j.takeShards(ctx, reader); err != nil {
		return nil, err
	}
	if err := sink.Finish(ctx, c.Reporter); err != nil {
		return nil, err
	}
	if err := j.finishWatching(ctx, &stats.Run{Tally: new(stats.Tally)}, started); err != nil {
		return nil, err
	}
	return j.finished.metrics, files.Commit()
}

// mergedHeader has each line of the shards' headers once.
func mergedHeader(paths []string, program Program, reporter report.Reporter) (*seqio.Header, error) {
	h, err := shards.ReadHeaders(paths)
	if err != nil {
		return nil, err
	}
	lines := userHeader{groups: make([]readGroup, len(paths))}.allLines(h.Others, program)
	header, err := seqio.NewHeader(nil, slices.Concat(h.Contigs, mendValues(lines, reporter))...)
	if err != nil {
		return nil, fmt.Errorf("the shards' headers cannot be joined: %w", err)
	}
	return header, nil
}

// shardContigs makes sure that the header lists all contigs of the reference, if there is one.
func (j *job) shardContigs(header finish.Header, shard string) (contigs []shards.Contig, err error) {
	numbers := map[string]int{}
	for name, length := range header.Contigs() {
		if j.genome != nil {
			numbers[string(name)] = len(contigs)
		}
		contigs = append(contigs, shards.Contig{Len: length, NoBases: j.genome != nil})
	}
	if j.genome == nil {
		return contigs, nil
	}
	for _, contig := range j.genome.Contigs() {
		number, listed := numbers[contig.Name]
		if !listed || contigs[number].Len != contig.Len {
			return nil, fmt.Errorf("%s: has no contig %s of %s, as %s has; give the reference that the shards were mapped to",
				shard, contig.Name, report.Counted(int64(contig.Len), "base"), j.Reference)
		}
		contigs[number].NoBases = false
	}
	return contigs, nil
}

// takeShards hands all records to the finisher.
func (j *job) takeShards(ctx context.Context, reader *shards.Reader) error {
	stages := j.Reporter.StartStages()
	defer stages.Stop()
	stages.Begin("reading shards")
	intakes := make([]*finish.Intake, j.Threads)
	for i := range intakes {
		intakes[i] = j.finished.finisher.NewIntake()
	}
	return parallel.Try(ctx, j.Threads, j.Threads, func(_, i int) error {
		var chunk shards.Chunk
		var tagged []byte
		for ctx.Err() == nil {
			if err := reader.Next(&chunk); errors.Is(err, io.EOF) {
				return intakes[i].Flush(ctx)
			} else if err != nil {
				return err
			}
			if o := j.Output.Finishing.Duplicates; o.UMI {
				var err error
				if tagged, err = appendWithUMIs(tagged[:0], chunk.Records, o.BarcodeTag); err != nil {
					return fmt.Errorf("%s: %w", chunk.Shard, err)
				}
				chunk.Records, tagged = tagged, chunk.Records
			}
			if err := j.takeChunk(ctx, intakes[i], chunk); err != nil {
				return err
			}
			if i == 0 {
				stages.Advance(chunk.Done)
			}
		}
		return context.Cause(ctx)
	})
}

func (j *job) takeChunk(ctx context.Context, intake *finish.Intake, chunk shards.Chunk) error {
	if len(chunk.Records) == 0 {
		return nil
	}
	if chunk.TemplatesBefore == 0 {
		j.warnOfUnusedUMIs(chunk.Records)
		j.warnOfSharedEnds(chunk.Records)
	}
	intake.Begin(chunk.TemplatesBefore, "")
	for record := range bam.Records(chunk.Records) {
		if j.Output.Finishing.MarkDuplicates {
			record.SetFlags(record.Flags() &^ sam.Duplicate)
		}
		if err := intake.Add(ctx, func(dst []byte) []byte { return append(dst, record...) }); err != nil {
			return err
		}
	}
	return nil
}
